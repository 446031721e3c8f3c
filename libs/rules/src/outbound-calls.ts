import type { Code } from '#analysis';
import type { Node } from '#languages';

const VERB = '(get|post|put|patch|delete|head|request)';

const CLIENTS = new RegExp(
  [
    '^net/http#(Get|Post|PostForm|Head|(Default)?Client\\.(Do|Get|Post|PostForm|Head))$',
    'resty#.*\\.(Get|Post|Put|Patch|Delete|Execute)$',
    '^((globalThis|window)\\.)?fetch$',
    '^(node-fetch#|cross-fetch#(fetch)?|undici#(fetch|request)|https?#(get|request))$',
    `^(axios|got|ky|superagent)#((create|extend)\\(\\)\\.?|AxiosInstance\\.)?${VERB}?$`,
    `^@nestjs/axios#HttpService\\.(axiosRef\\.)?${VERB}$`,
  ].join('|'),
);

/** The calls that send an HTTP request. */
export function outboundCalls(code: Code): Node[] {
  // A local function may be called fetch too.
  return code
    .callsTo(CLIENTS)
    .filter(
      (call) =>
        code.callee(call) !== 'fetch' ||
        (!call.file.isGo && call.first && !code.bindingOf(call.first)),
    );
}
