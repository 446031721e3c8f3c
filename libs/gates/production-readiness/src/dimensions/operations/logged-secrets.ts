import type { Code } from '#analysis';
import type { Node } from '#languages';
import { isSecretName, wordsOf } from '#rules';

const LOGS =
  /^(log|info|warn|error|debug|trace|fatal|Print|Info|Warn|Error|Debug|Fatal|Log|Msg)(f|ln|w|Context)?$/;
const ADDS_FIELDS = /^(With(Fields?)?|Str|Interface|child)$/;
const PERSONAL = /^(ssn|cpf|credit card( number)?|card number|cvv|cvc)$/;
/** The last word of something that tells of a secret, and is none. */
const ABOUT = /\b(names?|ids?|refs?|path|file|arn|type|kind|prefix|length|count|version)$/;
const DISGUISED = /\b(mask|redact|obfuscat|hash|encrypt|truncat|has\b|is\b)/;

export function logCalls(code: Code): Node[] {
  return code.named('call', LOGS).filter((call) => {
    const written = call.path.replace(/\.\w+\(\)$/, '.');
    return (
      /log|^console\./i.test(written) ||
      /^fmt#Print|^[^#]*(log|pino|winston|bunyan|zap)[^#]*#/.test(code.callee(call))
    );
  });
}

/** The first secret that a log call, or the chain that it ends, writes whole. */
export function secretIn(code: Code, call: Node): Node | undefined {
  const args = [...call.args];
  for (let link = call.receiver; link?.kind === 'call'; link = link.receiver)
    if (ADDS_FIELDS.test(link.name)) args.push(...link.args);
  return args.flatMap((arg) => written(code, arg, 0)).find((node) => isSecret(code, node));
}

/** What goes through a function or a test is not written whole. */
function written(code: Code, node: Node, depth: number): Node[] {
  const inner = (nodes: readonly Node[]): Node[] =>
    nodes.flatMap((each) => written(code, each, depth));
  const { kind, name } = node;
  if (kind === 'name' || kind === 'member') {
    const value = code.valueOf(node);
    const isBuiltHere =
      depth === 0 && value.scope === node.scope && /^(object|template)$/.test(value.kind);
    return isBuiltHere ? written(code, value, 1) : [node];
  }
  if (/^(template|object|property)$/.test(kind) || (kind === 'binary' && name === '+'))
    return inner(node.children);
  return kind === 'call' && /^(String|Any|Str|Sprintf|stringify)$/.test(name)
    ? inner(node.args)
    : [];
}

function isSecret(code: Code, node: Node): boolean {
  const words = wordsOf(node.name);
  if (!PERSONAL.test(words) && (!isSecretName(node.name) || node.name === 'token')) return false;
  if (DISGUISED.test(words) || /^(bool(ean)?|number|u?int\d*)$/.test(code.typeOf(node)))
    return false;
  const value = code.valueOf(node);
  if (
    value.kind === 'string' ||
    value.kind === 'unary' ||
    (value.kind === 'binary' && /[=<>]/.test(value.name))
  )
    return false;
  if (value !== node && value.kind === 'call' && DISGUISED.test(wordsOf(value.name))) return false;
  const source = code
    .valuesOf(node)
    .filter((each) => each !== node)
    .flatMap(({ kind, name, last, args }) => {
      const key = kind === 'index' ? last : kind === 'call' ? args[0] : undefined;
      return [name, code.stringOf(key) ?? key?.name ?? ''];
    });
  return ![labelOf(node), ...source].some((text) =>
    ABOUT.test(wordsOf(text.replace(/[^A-Za-z]+/g, '_')).trim()),
  );
}

/** The key that it is logged under, or the words just before it. */
function labelOf(node: Node): string {
  const { parent } = node;
  if (parent?.kind === 'property') return parent.name;
  const at = parent?.children.indexOf(node) ?? 0;
  if (parent?.kind === 'template') return parent.name.split('${}')[at] ?? '';
  const before = parent?.children[at - 1];
  return before?.kind === 'string' ? before.name.replace(/%\w.*/, '') : '';
}

/** A first password is logged for the operator to read, and many a token only marks a place, as in a list. */
export function isMeantToBeRead(call: Node, secret: Node): boolean {
  const words = wordsOf(secret.name);
  const mayBeMarker =
    /\btoken$/.test(words) &&
    !/\b(access|refresh|auth\w*|api|bearer|session|id|jwt|reset|secret|bot|user|admin)\b/.test(
      words,
    );
  return (
    mayBeMarker ||
    call.all('string').some(({ name }) => /\b(initial|generated|random)\b/i.test(name))
  );
}
