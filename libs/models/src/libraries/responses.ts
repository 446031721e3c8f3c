import type { Code } from '#analysis';
import type { Node } from '#languages';
import type { Library } from './library';

/** With `root`, Express refuses a path that leaves it. */
const unlessRooted = (call: Node, code: Code): readonly Node[] =>
  code.option(call, 'root') ? [] : call.args.slice(0, 1);

// A handler's untyped response is given the origin of the type that it has.
export const responses: Library = {
  name: 'Responses of web frameworks',
  sinks: [
    { hazard: 'html', calls: /^express#Response(\.\w+\(\))*\.send$/ },
    {
      hazard: 'html',
      calls:
        /^(express#Response|fastify#FastifyReply|http#ServerResponse|next#NextApiResponse)(\.\w+\(\))*\.(send|write|end)$/,
      onlyJoined: true,
    },
    { hazard: 'html', calls: /^hono#Context\.html$|^hono\/html#raw$/ },
    {
      hazard: 'html',
      calls:
        /^(Response|next\/server#NextResponse)$|fiber#Ctx(\.\w+\(\))*\.Send(String)?$|gin#Context\.Writer\.Write(String)?$/,
      onlyJoined: true,
    },
    { hazard: 'html', calls: /labstack\/echo#Context\.HTML(Blob)?$/, takes: [1] },
    { hazard: 'html', calls: /gin#Context\.Data$/, takes: [2], onlyJoined: true },
    {
      hazard: 'path',
      calls: /^express#Response(\.\w+\(\))*\.(sendFile|download)$/,
      takes: unlessRooted,
    },
    {
      hazard: 'path',
      calls:
        /gin#Context\.File(Attachment)?$|echo#Context\.(Attachment|Inline)$|fiber#Ctx\.(SendFile|Download)$/,
    },
    { hazard: 'path', calls: /gin#Context\.SaveUploadedFile$|fiber#Ctx\.SaveFile$/, takes: [1] },
  ],
};

/** The responses that are HTML unless their handler says otherwise. Go's are, where they start with a tag. */
export const HTML_BY_DEFAULT =
  /^(express|next)#.*\.send$|^net\/http#|^fmt#|^io#|gin#Context\.Writer/;
