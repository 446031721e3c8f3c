import type { Violation } from '#core';
import { type Code, type Node } from '#readers/code';
import { flag, type CodeFacts, type CodeRule } from '../code-rule';
import { goFile, tsFile } from '../examples/snippets';
import type { HoldsSecret } from './mask';
import { isPlaceholder, isReference, isSecretName, looksRandom, wordsOf } from './names';
import type { TokenScanner } from './tokens';

export interface SecretFacts extends CodeFacts {
  scanTokens: TokenScanner;
}

type Found = Violation & HoldsSecret;

export const hardcodedSecret: CodeRule<SecretFacts> = {
  name: 'hardcoded-secret',
  severity: 'critical',
  summary: 'Source code holds a credential, or falls back to one.',
  why: 'Everyone who can read the repository has it, and a fallback takes effect silently when a variable is forgotten.',
  remedy:
    'Read it from the environment or a secret store, fail at start-up without it, and rotate it.',
  cases: () => ({
    go: {
      bad: goFile('var key = getEnv("JWT_SECRET", "dev")'),
      good: goFile('var key = mustEnv("JWT_SECRET")'),
    },
    typescript: {
      bad: tsFile("const key = process.env.JWT_SECRET ?? 'dev';"),
      good: tsFile("const key = required('JWT_SECRET');"),
    },
    nearMiss: tsFile(
      "const ACCESS_TOKEN = 'access_token';\nconst labels = { password: 'Your password' };\nconst days = process.env.TOKEN_DAYS ?? '7';",
    ),
  }),
  *check({ code, scanTokens }): Iterable<Found> {
    const literals = new Map<Node, Found>();
    const report = (node: Node, message: string, certain: boolean, secret = node.name): void => {
      if (!literals.has(node))
        literals.set(node, {
          ...flag(node, message, certain ? {} : { confidence: 'inferred' }),
          secret,
        });
    };
    for (const [literal, name] of fallbacks(code))
      report(literal, `${name} falls back to a value in the source.`, true);
    for (const [tag, name, value] of tagDefaults(code))
      report(tag, `${name} falls back to a value in the source.`, true, value);
    for (const literal of signingKeys(code))
      report(literal, 'This key signs or encrypts, and is written in the source.', true);
    for (const [literal, name] of namedLiterals(code))
      report(literal, `${name} is written in the source.`, looksRandom(literal.name));
    const tokens = code.files.flatMap((file) =>
      scanTokens(file.text, file.path).map((token) => ({ file, ...token })),
    );
    for (const { file, what, start, value, certain } of tokens) {
      yield {
        ...file.locate(start),
        message: `This is ${what}.`,
        secret: value,
        confidence: certain ? 'verified' : 'inferred',
      };
    }
    for (const [node, found] of literals) {
      if (
        !tokens.some(
          ({ file, start }) => file === node.file && start >= node.start && start < node.end,
        )
      )
        yield found;
    }
  },
};

/** The string behind `[]byte("…")`, `Buffer.from('…')` and `encode('…')`. */
function literalIn(node: Node | undefined): Node | undefined {
  const inner =
    node?.kind === 'call' && (node.name === '' || /^(from|encode|byte)$/.test(node.name))
      ? node.children.find(({ kind }) => kind === 'string')
      : node;
  return inner?.kind === 'string' && !isReference(inner.name) ? inner : undefined;
}

const LOOKUP = /env|^(get(String|OrDefault)?|SetDefault|String(Var)?P?|Or)$/i;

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
    isSecretName(key)
    ? key
    : undefined;
}

function* fallbacks(code: Code): Iterable<[Node, string]> {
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
      (holder && isSecretName(holder) && /\benv\b/.test(node.first?.path ?? '')
        ? holder
        : undefined);
    const literal = name && literalOf(node.last);
    if (literal) yield [literal, name];
  }
  for (const call of code.named('call', LOOKUP)) {
    const at = call.args.findIndex(
      (arg) =>
        (arg.kind === 'string' && !arg.name.includes(' ') && isSecretName(arg.name)) ||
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
    const literal = isSecretName(name) && literalOf(call.args[0]);
    if (literal) yield [literal, name];
  }
  for (const node of code.named('assign', /^(=|default|\|\|=|\?\?=)$/)) {
    const literal = node.values.length === 1 ? literalIn(node.last) : undefined;
    if (!literal || !node.first) continue;
    const name = secretRead(code.bindingOf(node.first)?.value) ?? node.first.name;
    const guard = node.parent?.parent?.kind === 'if' ? (node.parent.parent.first?.text ?? '') : '';
    const whenUnset =
      node.name !== '=' || guard === `${node.first.text} == ""` || guard === `!${node.first.text}`;
    if (whenUnset && isSecretName(name)) yield [literal, name];
  }
}

function* tagDefaults(code: Code): Iterable<[Node, string, string]> {
  for (const { name, last, file } of code.all('field')) {
    const value = file.isGo && /\b(?:env-?)?default(?::"|=)([^",]+)/i.exec(last?.name ?? '')?.[1];
    if (last && value && !isReference(value) && isSecretName(name)) yield [last, name, value];
  }
}

/** Which argument is the key. */
const KEY_ARGUMENTS: [RegExp, number][] = [
  [
    /^(jsonwebtoken|hono\/jwt)#(sign|verify)$|^crypto#create(Hmac|Cipheriv|Decipheriv)$|^crypto\/hmac#New$|jwtauth#New$/,
    1,
  ],
  [
    /jwt.*\.SignedString$|^crypto\/aes#NewCipher$|^cookie-parser#$|sessions(#NewCookieStore|\/cookie#NewStore)$/,
    0,
  ],
];

function signingKeys(code: Code): Node[] {
  const keys = KEY_ARGUMENTS.flatMap(([callee, at]) =>
    code.callsTo(callee).map((call) => call.args[at]),
  );
  const options = code
    .callsTo(/jwt|session/i)
    .map((call) => code.option(call, /^(secret|secretOrKey)$/));
  return [...keys, ...options]
    .flatMap((key) => literalIn(key && code.valueOf(key)) ?? [])
    .filter(({ file }) => code.files.includes(file));
}

function* namedLiterals(code: Code): Iterable<[Node, string]> {
  const holders = [...code.all('assign'), ...code.all('property'), ...code.all('field')];
  for (const holder of holders) {
    const literal =
      holder.kind === 'field' && holder.file.isGo ? undefined : literalIn(holder.last);
    const name = (holder.kind === 'assign' ? holder.targets.at(-1)?.name : holder.name) ?? '';
    if (
      literal &&
      isSecretName(name) &&
      (looksRandom(literal.name) || readsAsCredential(name, literal))
    )
      yield [literal, name];
  }
}

/** Rules out labels, enum members, and the names of headers, keys and variables. */
function readsAsCredential(name: string, { name: value, parent }: Node): boolean {
  if (
    value.length < 6 ||
    /\s|[^\x20-\x7e]/.test(value) ||
    isPlaceholder(value) ||
    (parent?.parent?.kind === 'class' && parent.kind === 'property')
  )
    return false;
  if (/token|key$/i.test(name) && !/secret|signing|jwt/i.test(name)) return false;
  const own = wordsOf(name).split(' ');
  const repeatsName = wordsOf(value)
    .split(' ')
    .some((word) => own.includes(word));
  return (
    !(
      repeatsName &&
      /^[a-z_.:-]+$/i.test(value) &&
      !/\b(super|my|top|very|dev)/.test(wordsOf(value))
    ) && !/^[A-Z]+(_[A-Z\d]+)+$/.test(value)
  );
}
