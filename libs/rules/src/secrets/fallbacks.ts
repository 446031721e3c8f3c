import type { Code } from '#analysis';
import type { Node } from '#languages';
import { BACKING_SERVICE } from '#models';
import { tagOf } from '../field-tags';
import {
  isOwnSecret,
  isPlaceholder,
  isReference,
  mayBeSecretName,
  looksRandom,
  wordsOf,
} from './names';

/** What is converted in `[]byte(x)`, `Buffer.from(x)` and `encode(x)`. */
export function convertedIn(node: Node | undefined): Node | undefined {
  const converts = node?.kind === 'call' && /^(from|encode|byte|)$/.test(node.name);
  // A Go conversion has no callee among its children. A second argument is an encoding.
  return converts ? (node.args[0] ?? node.first) : undefined;
}

/** The string that an expression is, or converts. */
export function literalIn(node: Node | undefined): Node | undefined {
  const inner = convertedIn(node) ?? node;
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
    if (key && literal && !literal.name.includes(' ') && !namesSetting(literal))
      yield [literal, secretRead(key) ?? key.name];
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

/** These tags describe a field to a reader, and give it no value. */
const DESCRIBING_TAGS =
  /\b(\w*schema\w*|swagger\w*|openapi|desc(ription)?|doc|help|usage|comment):"[^"]*"/g;

export function* tagDefaults(code: Code): Iterable<[Node, string, string]> {
  for (const field of code.all('field')) {
    const { name, last } = field;
    const value = /\b(?:env-?)?default(?::"|=)([^",]+)/i.exec(
      tagOf(field).replace(DESCRIBING_TAGS, ''),
    )?.[1];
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

/** As in `bind("mail.password", "MAIL_PASSWORD")`, where it is a second place to look. */
function namesSetting({ name }: Node): boolean {
  return (
    /^[A-Z][A-Z\d]*(_[A-Z\d]+)+$/.test(name) &&
    /PASS|PWD|SECRET|TOKEN|KEY/.test(name) &&
    !/(^|_)(DEFAULT|CHANGE\w*|DEV|MY|SUPER|INSECURE|TEST|YOUR)(_|$)/.test(name)
  );
}

const SENTINEL =
  /\b(not?|none|unset|missing|undefined|unconfigured|disabled|empty|unused|dummy|fake|placeholder|invalid|todo|required|absent)\b/;
/** What a database or broker on a developer's machine is started with. */
const LOCAL_PASSWORD = /^(?!.*secret)[a-z]{1,12}$/;

/** Whether the holder of a fallback is compared with anything else, as a key that admits callers is. */
function isCompared(literal: Node): boolean {
  const { parent: fallback, file } = literal;
  const holder = fallback?.parent?.kind === 'assign' ? fallback.parent.first : fallback?.parent;
  const uses = [...file.all('name'), ...file.all('member')].filter(
    ({ name }) => name === holder?.name,
  );
  return [fallback, ...uses].some((use) => {
    const call = use?.within('call');
    if (call && /equal|compare/i.test(call.name)) return true;
    const test = use?.parent;
    return (
      test?.kind === 'binary' &&
      /^[!=]==?$/.test(test.name) &&
      test.childrenOf('string').length === 0
    );
  });
}

/** Whether the program stops when a setting still has this value. */
export function isRefusedAtStart(code: Code, literal: Node): boolean {
  const standsFor = (side: Node): boolean => {
    const declaration = side.kind === 'name' ? code.bindingOf(side)?.declaration : undefined;
    const defaults = declaration?.kind === 'parameter' ? declaration.all('name') : [];
    const isNamed = defaults.filter(
      ({ parent }) => parent?.first?.name === side.name || declaration?.name === side.name,
    );
    return [side, ...isNamed].some((node) => node !== literal && code.valueOf(node) === literal);
  };
  return code.named('binary', /^===?$/).some((test) => {
    const branch = test.closest('if');
    if (!branch?.first?.contains(test) || !test.children.some(({ name }) => mayBeSecretName(name)))
      return false;
    const body = branch.children[1];
    const stops =
      body && (body.all('throw').length > 0 || body.calls(/^(panic|Fatal\w*|[eE]xit)$/));
    return stops === true && test.children.some(standsFor);
  });
}

/** Whether a fallback is only shown to another service, which will refuse it. */
export function opensNothing(code: Code, literal: Node, name: string): boolean {
  if (isOwnSecret(name) || looksRandom(literal.name)) return false;
  const isRefused =
    isStandIn(code, literal) ||
    SENTINEL.test(wordsOf(literal.name)) ||
    (BACKING_SERVICE.test(wordsOf(name)) && LOCAL_PASSWORD.test(literal.name));
  return isRefused && !isCompared(literal);
}
