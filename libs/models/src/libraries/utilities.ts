import { anyOf } from '#core';
import type { Library } from './library';
import { commandLine } from './node-standard';

const VERB = '(get|post|put|patch|delete|head|request)';
const SCRIPT_CLIENTS = new RegExp(
  [
    '^(node-fetch#|cross-fetch#(fetch)?|undici#(fetch|request))$',
    `^(axios|got|ky|superagent|needle|request)#((create|extend)\\(\\)\\.?|AxiosInstance\\.)?${VERB}?$`,
    `^@nestjs/axios#HttpService\\.(axiosRef\\.)?${VERB}$`,
  ].join('|'),
);
const RESTY = /resty#.*\.(Get|Post|Put|Patch|Delete)$/;

export const httpClients: Library = {
  name: 'HTTP clients',
  sinks: [
    { hazard: 'url', calls: SCRIPT_CLIENTS, keys: ['url', 'baseURL'] },
    { hazard: 'url', calls: RESTY },
  ],
  sends: new RegExp(
    `${SCRIPT_CLIENTS.source}|${RESTY.source}|resty#.*\\.Execute$|^((globalThis|window)\\.)?fetch$|^https?#(get|request)$`,
  ),
};

export const shells: Library = {
  name: 'ShellJS, execa and shell quoting',
  sinks: [
    { hazard: 'shell', calls: /^shelljs#exec$|^execa#(execaCommand|command)(Sync)?$/ },
    {
      hazard: 'shell',
      calls: /^(execa|cross-spawn)#(execa|spawn|sync)?(Sync)?$/,
      takes: commandLine,
    },
  ],
  sanitisers: {
    shell: /^(shell-quote|shell-escape|shescape|shlex)#|shellescape#|go-shellquote#Join/,
  },
};

export const escapers: Library = {
  name: 'Escaping for HTML and file names',
  sanitisers: {
    html: /^(escape-html|he|html-entities|xss|sanitize-html|(isomorphic-)?dompurify)#|^(lodash.*|validator)[#./]escape#?$|bluemonday#/,
    path: /^(sanitize-filename|filenamify)#|securejoin#/,
  },
};

export const lodash: Library = {
  name: 'Lodash',
  passes: [
    {
      calls: /^lodash(-es)?#(trim\w*|toLower|toUpper|toString|unescape|split|join)$/,
      from: 'first',
    },
    {
      calls: /^lodash(-es)?#(pick|omit(By)?|clone(Deep)?|compact|uniq|castArray)$|^qs#parse$/,
      from: 'first',
      keepsParts: true,
    },
  ],
};

export const identifiers: Library = {
  name: 'Checks of identifiers and numbers',
  proves: anyOf([
    /uuid#(Parse|Validate|FromString|validate)$|ulid#Parse|#ObjectIDFromHex$/,
    /^Number\.is(Safe)?(Integer|Finite)$|^net#isIP(v[46])?$/,
    /validator#is(UUID|Int|Numeric|Alpha\w*|In|IP|FQDN|MongoId)$/,
  ]),
};
