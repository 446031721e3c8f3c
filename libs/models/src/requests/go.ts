import type { InputGiver, RequestModel } from './request-model';

const netHttp: RequestModel = {
  types: /^net\/http#Request$|gin#Context\.Request$|echo#Context\.Request\(\)$/,
  inputs: {
    query: /^(URL\.(Query\(|RawQuery)|(Post)?Form(Value)?\b)/,
    path: /^PathValue\(/,
    body: /^Body\b/,
    header: /^(Header\b|UserAgent\(|Referer\(|BasicAuth\()/,
    cookie: /^Cookies?\(/,
    url: /^URL\.Path\b/,
  },
};

const gin: RequestModel = {
  types: /gin-gonic\/gin#Context$/,
  inputs: {
    query: /^((Default|Get)?(Query|PostForm)(Array|Map)?|(Should)?BindQuery)\(/,
    path: /^(Params?\b|(Should)?BindUri\()/,
    body: /^((Should|Must)?Bind\w*|GetRawData)\(/,
    header: /^GetHeader\(/,
    cookie: /^Cookie\(/,
  },
  binds: /^(Should|Must)?Bind/,
  keepsSlashesEncoded: true,
};

const echo: RequestModel = {
  types: /labstack\/echo#Context$/,
  inputs: {
    query: /^(Query(Params?|String)|Form(Value|Params))\(/,
    path: /^Param\(/,
    body: /^Bind\(/,
    cookie: /^Cookie\(/,
  },
  binds: /^Bind$/,
  keepsSlashesEncoded: true,
};

const fiber: RequestModel = {
  types: /gofiber\/fiber#Ctx$/,
  inputs: {
    query: /^(Query(Int|Parser)?|Queries|FormValue|Bind\(\)\.Query)\(/,
    path: /^(Params(Int|Parser)?|AllParams)\(/,
    body: /^(Body(Parser|Raw)?|Bind\(\)\.(Body|JSON|Form))\(/,
    header: /^(Get|GetReqHeaders)\(/,
    cookie: /^Cookies\(/,
  },
  binds: /Parser$|^(Body|JSON|Form|Query)$/,
  keepsSlashesEncoded: true,
};

export const GO_REQUESTS = [netHttp, gin, echo, fiber];

export const GO_INPUT_FUNCTIONS: InputGiver[] = [
  {
    origin: /go-chi\/chi#URLParam(FromCtx)?$|gorilla\/mux#Vars$|httprouter#.*\.ByName$/,
    kind: 'path',
  },
];

/** What protoc gives a gRPC service to embed. Its methods take the client's message second. */
export const GRPC_SERVICE = /^Unimplemented\w+(Server|Handler)$/;
