import { Tracer, type Code, type Flow } from '#analysis';
import { defineRule } from '#core';
import { nameOfFunction, locationOf, type Node } from '#languages';
import { PREDICTABLE_RANDOM, SECURE_RANDOM } from '#models';
import { flag, inEachLanguage, type CodeRule } from '../code-rule';
import { goFunc, tsFile } from '../examples/snippets';
import { madeOf } from '../inputs/origin-flow';
import { requestsOf, type RequestFacts } from '../inputs/requests';
import { wordsOf } from '../secrets/names';

const HINT = /token|secret|password|otp|nonce|salt|key|session|code/i;

const isSecret = (name: string): boolean =>
  /\b(token|secret|password|otp|nonce|salt|api key|session id|(reset|verification|invite|auth) code)$/.test(
    wordsOf(name),
  ) &&
  !/\b(lock|cancel\w*|page|continuation|test|fake|mock|dummy)\b/.test(wordsOf(name)) &&
  // In `idForToken`, the value is the id.
  !/\b(id|index|label|name) (for|from|of)\b/.test(wordsOf(name));

/** Picking one of several whole texts, such as a server's address, makes no new secret. */
function onlyPicks(code: Code, { start, steps }: Flow): boolean {
  const list = start.closest('index')?.first;
  const type = list && code.declarationOf(list).type;
  const isOfTexts = type?.name === '[]' && type.first?.name === 'string';
  const isRepeated = steps.some(
    ({ node, does }) =>
      (does === 'joined' && node.kind !== 'call') ||
      node.within('loop') ||
      node.scope.calls(/^join$/i),
  );
  return isOfTexts && !isRepeated;
}

/** The values that the code calls a secret, with the name that says so. */
function* secretsIn(code: Code): Iterable<{ name: string; value: Node }> {
  for (const {
    first,
    values: [value],
  } of code.all('assign'))
    if (first && value && HINT.test(first.name) && isSecret(first.name))
      yield { name: first.name, value };
  for (const { name, last: value } of code.named('property', HINT))
    if (value && isSecret(name)) yield { name, value };
  for (const value of code.named('function', HINT))
    if (isSecret(nameOfFunction(value))) yield { name: value.name, value };
}

export const predictableToken: CodeRule<RequestFacts> = defineRule({
  id: 'readiness/predictable-token',
  severity: 'high',
  confidence: 'inferred',
  summary: 'A token or key comes from a generator that is not cryptographic.',
  why: 'Its next values can be worked out from a few earlier ones.',
  remedy: 'Use crypto/rand in Go, and crypto.randomBytes or randomUUID in Node.js.',
  examples: () =>
    inEachLanguage({
      go: {
        bad: goFunc('newToken() int', 'return rand.Int()'),
        good: goFunc('newToken() string', 'return secureText(32)'),
      },
      typescript: {
        bad: tsFile('const resetToken = Math.random().toString(36);'),
        good: tsFile('const resetToken = crypto.randomUUID();'),
      },
      nearMiss: tsFile('const jitter = Math.random() * 100;'),
    }),
  needs: ['allRoutes', 'code', 'wide'],
  *check(facts) {
    const { code, wide } = facts;
    const random = new Set(wide.callsTo(PREDICTABLE_RANDOM));
    if (random.size === 0) return;
    const question = madeOf(wide, requestsOf(facts), (node) =>
      random.has(node) ? { kind: 'random', name: '' } : undefined,
    );
    const tracer = new Tracer(wide, {
      ...question,
      followsIndexes: true,
      inputsOf: (call, keys) =>
        SECURE_RANDOM.test(wide.callee(call)) ? [] : question.inputsOf(call, keys),
      storedBy: (call, target, keys) =>
        random.has(call) ? [{ value: call, keys: [] }] : question.storedBy(call, target, keys),
    });
    const seen = new Set<Node>();
    for (const { name, value } of secretsIn(code)) {
      const start = tracer
        .flowsInto({ value, keys: [] })
        .find((flow) => !onlyPicks(wide, flow))?.start;
      if (!start || seen.has(start)) continue;
      seen.add(start);
      const related = value.contains(start)
        ? []
        : [{ ...locationOf(value), message: `${name} is made here.` }];
      yield flag(code.files.includes(start.file) ? start : value, `${name} can be predicted.`, {
        related,
      });
    }
  },
});
