import type { Code } from '#analysis';
import type { Node } from '#languages';
import type { Library } from './library';

const SHELL = /(^|\/)((ba|z|da)?sh|cmd(\.exe)?|powershell|pwsh)$/;

/** With `shell`, the arguments are joined into one line. Without, only the program and a script after `sh -c` count. */
export function commandLine(call: Node, code: Code): readonly Node[] {
  const [program, list] = call.args;
  const shell = code.option(call, 'shell');
  const args =
    list && code.valueOf(list).kind !== 'object' && list.kind !== 'function' ? [list] : [];
  const written = list ? code.valueOf(list) : undefined;
  const items = written?.kind === 'array' ? written.children : [];
  if (shell?.name === 'true' || shell?.kind === 'string')
    return [program ?? [], list?.kind === 'array' ? items : args].flat();
  const option = items.findIndex((item) =>
    /^(-\w*c|\/[cC]|-Command)$/.test(code.stringOf(item) ?? ''),
  );
  return option >= 0 && SHELL.test(code.stringOf(program) ?? '')
    ? items.slice(option + 1, option + 2)
    : call.args.slice(0, 1);
}

const FILES = String.raw`^(fs(/promises)?|fs-extra|graceful-fs)#(promises\.)?`;
const ONE_PATH =
  '(read|write|append|output)(File|J[sS][oO][nN])|create(Read|Write)Stream|readdir|open|unlink|rm|rmdir|remove';

export const nodeStandard: Library = {
  name: 'JavaScript and Node.js',
  sinks: [
    { hazard: 'shell', calls: /^child_process#exec(Sync)?$/ },
    { hazard: 'shell', calls: /^child_process#(spawn|execFile)(Sync)?$/, takes: commandLine },
    { hazard: 'path', calls: new RegExp(`${FILES}(${ONE_PATH})(Sync)?$`) },
    {
      hazard: 'path',
      calls: new RegExp(`${FILES}(rename|copyFile|cp|copy|move)(Sync)?$`),
      takes: [0, 1],
    },
    {
      hazard: 'url',
      calls: /^(globalThis\.)?fetch$|^https?#(get|request)$/,
      keys: ['host', 'hostname'],
    },
  ],
  sanitisers: {
    path: /^path#(posix\.)?(basename|extname)$|^encodeURIComponent$/,
    html: /^encodeURI(Component)?$/,
    url: /^encodeURIComponent$|^URLSearchParams$/,
  },
  numbers: /^(Number(\.parse\w+)?|parse(Int|Float)|BigInt|Math\.(max|floor|ceil|round|trunc|abs))$/,
  passes: [
    {
      calls:
        /^(Object\.assign|Array\.from|structuredClone|Promise\.(resolve|all)|Set|Map|URLSearchParams)$/,
      from: 'arguments',
      keepsParts: true,
    },
    {
      calls: /^(URL|url#(URL|parse)|querystring#parse|JSON\.parse|Object\.(freeze|fromEntries))$/,
      from: 'first',
      keepsParts: true,
    },
    {
      calls:
        /^(String|(de|en)codeURI(Component)?|(un)?escape|atob|JSON\.stringify|Buffer\.(from|concat))$/,
      from: 'first',
    },
    {
      calls:
        /^path#(posix\.)?(join|resolve|normalize|dirname|basename|extname)$|^util#format$|^String\.raw$/,
      from: 'arguments',
    },
  ],
};

/** The methods of strings, lists, maps and promises, by name, since their receivers have no origin. */
export const BUILT_IN_METHODS = {
  /** Text made of the receiver's. */
  reshape:
    /^(trim(Start|End)?|to(Locale)?(Lower|Upper)Case|toString|substr(ing)?|split|normalize|repeat|match|valueOf)$/,
  /** Text made of the receiver's and the arguments'. */
  combine: /^(join|replace(All)?|pad(Start|End))$/,
  /** Some of the same elements. */
  select: /^(slice|filter|sort|toSorted|reverse|toReversed|flat|catch|finally)$/,
  /** One of the elements. */
  pick: /^(at|find(Last)?|pop|shift)$/,
  /** What the callback makes of each element. */
  map: /^(map|flatMap)$/,
  /** They call back with each element first. */
  visit: /^(map|flatMap|forEach|filter|find(Last)?(Index)?|some|every)$/,
  add: /^(push|unshift|add|set|append)$/,
  /** They read a part of a request, a URL or a form. */
  read: /^(get(All)?|json|text|formData|query|queries|param|header|valid|parseBody|on|entries|values|keys|clone)$/,
  /** True where the receiver holds the argument. */
  contains: /^(includes|has|hasOwn(Property)?|indexOf|Contains|Index|Has)$/,
  matches: /^(test|match|exec|Match(String)?)$/,
};
