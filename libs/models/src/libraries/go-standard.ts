import { positionOf, type Code } from '#analysis';
import { anyOf, unique } from '#core';
import type { Node } from '#languages';
import type { Library } from './library';

const SHELL = /(^|\/)((ba|z|da|a)?sh|cmd(\.exe)?|powershell|pwsh)$/;

/** The words of a command. A wrapper that passes its own on has those of each of its callers. */
function commandLines(call: Node, given: readonly Node[], code: Code): Node[][] {
  const list = call.is('rest') ? given.at(-1) : undefined;
  if (!list) return [[...given]];
  const fixed = given.slice(0, -1);
  const positionIn = (word: Node): number | undefined => {
    const binding = code.bindingOf(word);
    return binding?.scope === call.scope ? positionOf(binding) : undefined;
  };
  const from = positionIn(list);
  if (from === undefined) return [[...fixed, ...code.valueOf(list).children]];
  return code
    .callersOf(call.scope)
    .map(({ args }) => [
      ...fixed.map((word) => args[positionIn(word) ?? -1] ?? word),
      ...args.slice(from),
    ]);
}

/** The script after `sh -c`. */
function scriptIn(args: readonly Node[], code: Code): readonly Node[] {
  const at = args.findIndex((arg) => code.valuesOf(arg).some(({ name }) => SHELL.test(name)));
  const option = args.findIndex(
    (arg, index) => index > at && /^(-\w*c|\/[cC]|-Command)$/.test(code.stringOf(arg) ?? ''),
  );
  return at >= 0 && option > 0 ? args.slice(option + 1, option + 2) : [];
}

function scriptOrProgram(call: Node, code: Code): readonly Node[] {
  const given = call.args.slice(call.name.endsWith('Context') ? 1 : 0);
  const scripts = commandLines(call, given, code).flatMap((words) => scriptIn(words, code));
  return unique([...scripts, ...given.slice(0, 1)]);
}

const RESPONSE = /^net\/http#ResponseWriter$|gin#Context\.Writer$/;

/** A helper may take the response as any writer. */
function isResponse(writer: Node | undefined, code: Code): boolean {
  const isAnyWriter = writer !== undefined && code.foreignOrigin(writer) === 'io#Writer';
  return (isAnyWriter ? code.valuesOf(writer) : [writer]).some((each) =>
    RESPONSE.test(code.foreignOrigin(each)),
  );
}

/** What is printed, where it is printed to a response. */
function printedToClient({ args: [writer, ...printed] }: Node, code: Code): readonly Node[] {
  return isResponse(writer, code) ? printed : [];
}

export const goStandard: Library = {
  name: "Go's standard library",
  sinks: [
    // A prepared statement takes only values.
    {
      hazard: 'sql',
      calls: /^database\/sql#(?!.*(Stmt|Prepare\w*\()).*\.(Query(Row)?|Exec|Prepare)(Context)?$/,
    },
    { hazard: 'shell', calls: /^os\/exec#Command(Context)?$/, takes: scriptOrProgram },
    {
      hazard: 'path',
      calls: /^(os|io\/ioutil)#(Open(File)?|Create|(Read|Write)File|ReadDir|Remove(All)?)$/,
    },
    { hazard: 'path', calls: /^os#(Rename|Symlink|Link)$/, takes: [0, 1] },
    { hazard: 'path', calls: /^net\/http#ServeFile$/, takes: [2] },
    { hazard: 'url', calls: /^net\/http#((Default)?Client\.)?(Get|Head|Post|PostForm)$/ },
    { hazard: 'url', calls: /^net\/http#NewRequest$/, takes: [1] },
    { hazard: 'url', calls: /^net\/http#NewRequestWithContext$/, takes: [2] },
    { hazard: 'html', calls: /^html\/template#HTML$/ },
    { hazard: 'html', calls: /^net\/http#ResponseWriter\.Write$/, onlyJoined: true },
    {
      hazard: 'html',
      calls: /^io#Writer\.Write$/,
      takes: ({ receiver, args }, code) => (isResponse(receiver, code) ? args : []),
      onlyJoined: true,
    },
    {
      hazard: 'html',
      calls: /^fmt#Fprint(f|ln)?$|^io#WriteString$/,
      takes: printedToClient,
      onlyJoined: true,
    },
  ],
  sanitisers: {
    path: /^path(\/filepath)?#(Base|Ext|Localize)$|^net\/url#(Path|Query)Escape$/,
    html: /^html#EscapeString$|template#(HTML|JS)Escape|^net\/url#(Path|Query)Escape$|^encoding\/(json|xml)#Marshal/,
    url: /^net\/url#(Path|Query)Escape$/,
    sql: /^net\/url#(Path|Query)Escape$/,
    shell: /^net\/url#QueryEscape$/,
  },
  numbers:
    /^strconv#(Atoi|Itoa|(Parse|Format)(Int|Uint|Float))$|^(u?int(8|16|32|64)?|float(32|64)|max)$|^math#(Max|Abs|Ceil|Floor)$/,
  passes: [
    {
      calls: /^append$|^slices#(Concat|Clone|Compact)$|^cmp#Or$/,
      from: 'arguments',
      keepsParts: true,
    },
    {
      calls: /^string$|^net\/url#Parse(RequestURI)?$|^encoding\/json#NewDecoder$/,
      from: 'first',
      keepsParts: true,
    },
    {
      calls: /^fmt#(Sprint(f|ln)?|Appendf)$|^path(\/filepath)?#Join$|^net\/url#JoinPath$/,
      from: 'arguments',
    },
    { calls: /^(strings|bytes)#(Join|Replace(All)?)$/, from: 'arguments' },
    {
      calls: anyOf([
        /^(strings|bytes)#(To\w+|Trim\w*|Split\w*|Fields|Cut\w*|Title|Clone|Repeat|New(Reader|Buffer\w*))$/,
        /^path(\/filepath)?#(Clean|Abs|Base|Dir|Ext|FromSlash|ToSlash)$|^net\/url#\w+Unescape$|^html#UnescapeString$/,
        /^io(\/ioutil)?#(ReadAll|LimitReader)$|^strconv#(Quote|Unquote)$|^encoding\/(base64|hex)#.*DecodeString$/,
      ]),
      from: 'first',
    },
    {
      calls:
        /^net\/http#MaxBytesReader$|^regexp#.*\.(ReplaceAll|Find)\w*$|^strings#NewReplacer\(\)\.Replace$/,
      from: 'arguments',
    },
    {
      calls: /^(strings|bytes)#.*\.(String|Bytes)$|^net\/url#.*\.(String|Hostname)$/,
      from: 'receiver',
    },
  ],
  stores: [
    {
      calls: /^(strings|bytes)#.*\.Write(String|Byte|Rune)?$|^net\/url#Values\.(Set|Add)$/,
      into: 'receiver',
      from: 'arguments',
    },
    { calls: /^fmt#Fprint(f|ln)?$|^io#WriteString$|^copy$/, into: 'first', from: 'arguments' },
    { calls: /^encoding\/(json|xml)#Unmarshal$/, into: 'last', from: 'arguments' },
    {
      calls: /^encoding\/(json|xml)#(NewDecoder\(\)|Decoder)\.Decode$/,
      into: 'last',
      from: 'receiver',
    },
  ],
  proves:
    /^strconv#(Atoi|Parse\w+)$|^net(\/netip)?#Parse(IP|Addr|CIDR)$|^time#Parse|^encoding\/hex#DecodeString$|^path\/filepath#IsLocal$/,
  queries: /^database\/sql#.*\.(Query(Row)?|Exec)(Context)?$/,
  sends: /^net\/http#(Get|Post|PostForm|Head|(Default)?Client\.(Do|Get|Post|PostForm|Head))$/,
};
