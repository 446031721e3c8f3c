import { defineRule, groupBy, type Violation } from '#core';
import { firstFrom, type CodeFile, type Node } from '#languages';
import { type Code } from '#analysis';
import { TAKES_TELEMETRY } from '#models';
import {
  flag,
  HOUSE,
  inEachLanguage,
  INFERRED,
  OPTIONAL,
  type CodeFacts,
  type CodeRule,
} from '../code-rule';
import { goFile, tsFile } from '../examples/snippets';
import { tagOf } from '../field-tags';
import { fallbacks, isRefusedAtStart, literalIn, opensNothing, tagDefaults } from './fallbacks';
import { isExample, isExampleAt, isOnlyForMigrations, startsBrowserSdk } from './harmless-places';
import type { HoldsSecret } from './mask';
import {
  holdsTranslations,
  isInCapitals,
  isOwnSecret,
  isPlaceholder,
  isSecretName,
  looksRandom,
  mayBeSecretName,
  wordsOf,
} from './names';
import { signingKeys } from './signing-keys';
import { isShownToBeCredential } from './token-uses';
import type { TokenScanner } from './tokens';

export interface SecretFacts extends CodeFacts {
  scanTokens: TokenScanner;
}

type Found = Violation & HoldsSecret;
type Weight = Pick<Violation, 'confidence' | 'standing'>;

export const hardcodedSecret: CodeRule<SecretFacts> = defineRule({
  id: 'readiness/hardcoded-secret',
  severity: 'critical',
  summary: 'Source code holds a credential, or falls back to one.',
  why: 'Everyone who can read the repository has it, and a fallback takes effect silently when a variable is forgotten.',
  remedy:
    'Read it from the environment or a secret store, fail at start-up without it, and rotate it.',
  blocks:
    "When the value works as a credential: it has a vendor's format, is random under a credential's name, " +
    'signs or encrypts, or is a fallback. A fallback that another service would refuse does not.',
  examples: () =>
    inEachLanguage({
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
  needs: ['code', 'scanTokens'],
  check: (facts) => secretsIn(facts),
});

/** Code that is distributed, for others to run, holds the keys that name it to other services. */
export function* secretsIn(
  { code, scanTokens }: Pick<SecretFacts, 'code' | 'scanTokens'>,
  isDistributed = false,
): Iterable<Found> {
  const literals = new Map<Node, Found>();
  const report = (node: Node, message: string, weight: Weight, secret = node.name): void => {
    const more = holdsSamples(node.file) ? doubted(weight) : weight;
    if (!literals.has(node)) literals.set(node, { ...flag(node, message, more), secret });
  };
  let shipped = 0;
  const unlessShipped = (weight: Weight, node: Node, name: string, value = node.name): Weight => {
    if (!isDistributed || weight.confidence || !namesApplication(node, name, value)) return weight;
    // More than a few show that the team ships them on purpose.
    return ++shipped > 3 ? OPTIONAL : HOUSE;
  };
  const keys = new Set(signingKeys(code));
  for (const [literal, name] of fallbacks(code)) {
    const isHarmless =
      !keys.has(literal) &&
      (opensNothing(code, literal, name) || isOnlyForMigrations(code, literal, name));
    const weight = isHarmless ? { ...INFERRED, ...OPTIONAL } : isSecretName(name) ? {} : INFERRED;
    report(literal, `${name} falls back to a value in the source.`, weight);
  }
  for (const [tag, name, value] of tagDefaults(code))
    report(
      tag,
      `${name} falls back to a value in the source.`,
      unlessShipped(isSecretName(name) ? {} : INFERRED, tag, name, value),
      value,
    );
  for (const literal of keys)
    report(literal, 'This key signs or encrypts, and is written in the source.', {});
  const doubtedIn = new Set<CodeFile>();
  for (const [literal, name, holder] of namedLiterals(code)) {
    const isShown = isShownToBeCredential(code, holder, name);
    if (!isShown && !isSecretName(name) && !isInCapitals(name)) continue;
    const named = startsBrowserSdk(code, literal, name)
      ? doubted(INFERRED)
      : weightOfNamed(literal, name, isShown);
    const isRefused = named === INFERRED && isRefusedAtStart(code, literal);
    const weight = isRefused ? doubted(named) : unlessShipped(named, literal, name);
    // A file of sample data holds many, and one warning leads its reader to all.
    const isRepeat = weight === INFERRED && doubtedIn.has(literal.file);
    if (weight === INFERRED) doubtedIn.add(literal.file);
    report(literal, `${name} is written in the source.`, isRepeat ? doubted(weight) : weight);
  }
  for (const [node, secret] of localPasswords(code)) {
    const weight = { ...INFERRED, severity: 'low', ...(!/\d/.test(secret) && OPTIONAL) } as const;
    literals.set(node, {
      ...flag(node, 'This connection string holds a password.', weight),
      secret,
    });
  }
  const tokens = code.files.flatMap((file) =>
    scanTokens(file.text, file.path).map((token) => ({ file, ...token })),
  );
  for (const { file, what, start, value, certain } of tokens) {
    // Documentation in comments shows tokens that have long expired.
    if (!certain && isInComment(file, start)) continue;
    yield {
      ...file.locate(start),
      message: `This is ${what}.`,
      secret: value,
      confidence:
        certain && !(value.startsWith('-----') && holdsSamples(file)) ? 'verified' : 'inferred',
      ...(!certain && isExampleAt(file, start) && OPTIONAL),
    };
  }
  const startsByFile = groupBy(
    tokens.toSorted((a, b) => a.start - b.start),
    ({ file }) => file,
  );
  for (const [node, found] of literals) {
    const starts = startsByFile.get(node.file) ?? [];
    const next = starts[firstFrom(starts, node.start)];
    if (!next || next.start >= node.end) yield found;
  }
}

const SAYS_NOTHING = /^(un(known|used|set|defined)|anonymous|ignored|disabled)$/i;

const doubted = ({ confidence }: Weight): Weight =>
  confidence ? { ...INFERRED, ...OPTIONAL } : INFERRED;

/** An installed application cannot hide what another service issued to it. A key that admits its own callers is another matter. */
function namesApplication({ file }: Node, name: string, value: string): boolean {
  const isTested = [...file.all('name'), ...file.all('member')].some(
    (use) =>
      use.name === name &&
      (/^[!=]==?$/.test(use.parent?.name ?? '')
        ? use.parent?.childrenOf('string').length === 0
        : /equal|compare/i.test(use.within('call')?.name ?? '')),
  );
  return /(^| )(client secret|api key)$/.test(wordsOf(name)) && looksRandom(value) && !isTested;
}

function weightOfNamed(literal: Node, name: string, isShown: boolean): Weight {
  const value = literal.name;
  if (isExample(literal) || isInEnum(literal) || isLabel(literal)) return doubted(INFERRED);
  if (!looksRandom(value)) {
    if (SAYS_NOTHING.test(value)) return doubted(INFERRED);
    const isWords =
      /^[a-z]+([_-][a-z]+)*$/.test(value) && !isOwnSecret(name) && !/pass/i.test(name);
    const isLocal = /^(postgres|root|guest|default|password)$|test|mock|fake/i.test(value);
    return isWords || isLocal || /hash/i.test(name) ? doubted(INFERRED) : INFERRED;
  }
  if (!isShown || makesSamples(literal.scope)) return INFERRED;
  return TAKES_TELEMETRY.test(wordsOf(name)) ? HOUSE : {};
}

/** Sample data or a developer's entry point may ship, so it is audited, but its keys are usually made up. */
function holdsSamples({ path }: CodeFile): boolean {
  return /(^|\/)(mocks?|fixtures?)\.\w+$|(^|\/)((server|main|index|app)[._-]dev|dev[._-]server)\.\w+$/.test(
    path,
  );
}

function makesSamples({ kind, name }: Node): boolean {
  return kind === 'function' && /\b(demo|samples?|examples?|fixtures?)\b/.test(wordsOf(name));
}

function isInComment(file: CodeFile, offset: number): boolean {
  const comments = file.all('comment');
  return offset < (comments[firstFrom(comments, offset) - 1]?.end ?? 0);
}

function* namedLiterals(code: Code): Iterable<[literal: Node, name: string, holder: Node]> {
  const holders = [...code.all('assign'), ...code.all('property'), ...code.all('field')];
  for (const holder of holders) {
    const literal = holder.kind === 'field' && tagOf(holder) ? undefined : literalIn(holder.last);
    const name = (holder.kind === 'assign' ? holder.targets.at(-1)?.name : holder.name) ?? '';
    // A list of values that the code refuses is the opposite of a leak.
    const refused = (): boolean =>
      /insecure|weak|placeholder|forbid|deny|unsafe/i.test(
        holder.closest('assign')?.first?.name ?? '',
      );
    if (
      literal &&
      mayBeSecretName(name) &&
      !refused() &&
      (looksRandom(literal.name) || readsAsCredential(name, literal))
    )
      yield [literal, name, holder];
  }
}

function isInEnum({ parent }: Node): boolean {
  return parent?.kind === 'property' && parent.parent?.kind === 'class';
}

/** Rules out labels, enum members, and the names of headers, keys and variables. */
function readsAsCredential(name: string, literal: Node): boolean {
  const value = literal.name;
  if (value.length < 6 || /[^\x21-\x7e]|^[A-Z]+(_[A-Z\d]+)+$/.test(value) || isInEnum(literal))
    return false;
  if (holdsTranslations(literal.file.path)) return false;
  const own = wordsOf(name).split(' ');
  const repeated = wordsOf(value)
    .split(' ')
    .map((word) => own.includes(word));
  // Even "change-me" signs tokens, if nobody changes it.
  if (/secret$|(signing|jwt|secret).?key$/i.test(name))
    return !repeated.every(Boolean) && !/^\w+(\.\w+)+$|\*\*/.test(value);
  if (/token|key$/i.test(name) || isPlaceholder(value)) return false;
  return !(repeated.includes(true) && /^[a-z_.:-]+$/i.test(value));
}

const LABEL = /^\p{Lu}\p{Ll}[\p{L} '’:?.…-]*$/u;

/** A capitalised word in a table is what a form shows. */
function isLabel({ name, parent }: Node): boolean {
  return parent?.kind === 'property' && LABEL.test(name);
}

const DSN =
  /^(?:[a-z][\w+]*:\/\/)?[\w.-]*:([^\s@/]+)@(?:tcp\(|[\w.-]+(?::\d|\/|$))|\bpassword=([^\s;&]+)/;

/** Connection strings that hold a password, although only a developer's own machine may take it. */
function* localPasswords(code: Code): Iterable<[Node, string]> {
  for (const node of code.all('string')) {
    const [, inUrl, inPairs] = /:\/\/|@tcp\(|\bdbname=/.test(node.name)
      ? (DSN.exec(node.name) ?? [])
      : [];
    const password = inUrl ?? inPairs;
    if (password && !isPlaceholder(password)) yield [node, password];
  }
}
