import type { Code } from '#analysis';
import type { Node } from '#languages';
import { isPlaceholder, isReference, mayBeSecretName, looksRandom, wordsOf } from './names';

/** The string behind `[]byte("…")`, `Buffer.from('…')` and `encode('…')`. */
export function literalIn(node: Node | undefined): Node | undefined {
  const inner =
    node?.kind === 'call' && (node.name === '' || /^(from|encode|byte)$/.test(node.name))
      ? // A Go conversion has no callee among its children. A second argument is an encoding.
        (node.args[0] ?? node.first)
      : node;
  return inner?.kind === 'string' && !isReference(inner.name) ? inner : undefined;
}

const LOOKUP = /env|^(get(String|OrDefault)?|SetDefault|String(Var)?P?|Or)$/i;

/** What a message shows in place of a value. */
const SAYS_ABSENT = /^\W?(not (set|found|defined|configured|provided)|unset|missing|n\/a)\W?$/i;

/** The name of the setting that an expression reads, if it is a secret's. */
function secretRead(node: Node | undefined): string | undefined {
  const key =
    node?.kind === 'member'
      ? node.name
      : node?.kind === 'index' || node?.kind === 'call'
        ? node.args[0]?.name
        : undefined;
  if (node?.kind === 'binary') return node.children.map(secretRead).find(Boolean);
  return key !== undefined &&
    /env|conf|setting|viper|opt/i.test(node?.path ?? '') &&
    mayBeSecretName(key)
    ? key
    : undefined;
}

/** The literals that stand in for a secret which is not set, each with the secret's name. */
export function* fallbacks(code: Code): Iterable<[Node, string]> {
  const literalOf = (node: Node | undefined): Node | undefined =>
    literalIn(node && code.valueOf(node));
  for (const node of code.named('binary', /^(\|\||\?\?)$/)) {
    const holder =
      node.parent?.kind === 'assign'
        ? node.parent.first?.name
        : node.parent?.kind === 'property'
          ? node.parent.name
          : '';
    const name =
      secretRead(node.first) ??
      (holder && mayBeSecretName(holder) && /\benv\b(?!.*PUBLIC_)/.test(node.first?.path ?? '')
        ? holder
        : undefined);
    const literal = name && literalOf(node.last);
    if (literal && !SAYS_ABSENT.test(literal.name)) yield [literal, name];
  }
  for (const { args } of code.all('choice')) {
    const name = args.map(secretRead).find(Boolean);
    const literal = name && args.map(literalIn).find(Boolean);
    if (literal && !isPlaceholder(literal.name) && !literal.name.includes(' '))
      yield [literal, name];
  }
  for (const call of code.named('call', LOOKUP)) {
    const at = call.args.findIndex(
      (arg) =>
        (arg.kind === 'string' && !arg.name.includes(' ') && mayBeSecretName(arg.name)) ||
        secretRead(arg),
    );
    const [key, next] = at < 0 ? [] : call.args.slice(at, at + 2);
    const reads =
      /env|conf|setting|viper|flag|cmp/i.test(call.path) &&
      !/^(Set|Bind|stub)env$|^StringV?a?r?P$/i.test(call.name);
    const literal = reads && literalOf(next);
    if (key && literal && !literal.name.includes(' ')) yield [literal, secretRead(key) ?? key.name];
  }
  for (const call of code.named('call', 'default')) {
    const name = call.closest('property')?.name ?? '';
    const literal = mayBeSecretName(name) && literalOf(call.args[0]);
    if (literal) yield [literal, name];
  }
  for (const node of code.named('assign', /^(=|default|\|\|=|\?\?=)$/)) {
    const literal = node.values.length === 1 ? literalIn(node.last) : undefined;
    if (!literal || !node.first) continue;
    const name = secretRead(code.bindingOf(node.first)?.value) ?? node.first.name;
    const guard = node.parent?.parent?.kind === 'if' ? (node.parent.parent.first?.text ?? '') : '';
    const whenUnset =
      node.name !== '=' || guard === `${node.first.text} == ""` || guard === `!${node.first.text}`;
    if (whenUnset && mayBeSecretName(name)) yield [literal, name];
  }
}

export function* tagDefaults(code: Code): Iterable<[Node, string, string]> {
  for (const { name, last, file } of code.all('field')) {
    const value = file.isGo && /\b(?:env-?)?default(?::"|=)([^",]+)/i.exec(last?.name ?? '')?.[1];
    if (last && value && !isReference(value) && mayBeSecretName(name)) yield [last, name, value];
  }
}

const OWN_SECRET = /jwt|session|cookie|auth_secret|passw|signing/i;

/**
 * As in `new Stripe(env.STRIPE_KEY || 'none')`, where it keeps a vendor's client from throwing.
 * The vendor issues its keys, so one that somebody made up opens nothing.
 */
function isStandIn(code: Code, literal: Node): boolean {
  const setting = literal.parent?.kind === 'binary' ? (literal.parent.first?.name ?? '') : '';
  const [vendor = ''] = wordsOf(setting).split(' ');
  const client = literal.within('call');
  const module = client ? (/^(.*)#/.exec(code.callee(client))?.[1] ?? '') : '';
  return (
    vendor !== '' &&
    wordsOf(module).split(' ').includes(vendor) &&
    !OWN_SECRET.test(setting) &&
    !looksRandom(literal.name)
  );
}

/** Whether a fallback may be no credential: a stand-in, or the name of a second setting to try. */
export function mayBeHarmless(code: Code, literal: Node): boolean {
  const { name, parent } = literal;
  const namesSetting = parent?.kind === 'call' && /^[A-Z]+(_[A-Z\d]+)+$/.test(name);
  return (namesSetting && mayBeSecretName(name)) || isStandIn(code, literal);
}
