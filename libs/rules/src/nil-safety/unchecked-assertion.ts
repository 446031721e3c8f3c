import { defineRule, once } from '#core';
import { conditionsAt, mentionsOf, type Code } from '#analysis';
import type { Node } from '#languages';
import { CLAIMS, DECODES } from '#models';
import { flag, inEachLanguage, OPTIONAL, type CodeRule } from '../code-rule';
import { goFunc, tsFile, tsService } from '../examples/snippets';
import { textTracer } from '../injection/paths';
import { isSent } from '../inputs/origin-flow';
import { requestsOf, type RequestFacts } from '../inputs/requests';
import { isTestedForAbsence, keysOf, storedKeys } from '../inputs/stored-keys';
import { unsafeUses } from './absent-values';
import { rootOf } from './mentions';

const DECODED = 'var order map[string]any\njson.Unmarshal(body, &order)\n';

export const uncheckedAssertion: CodeRule<RequestFacts> = defineRule({
  id: 'readiness/unchecked-assertion',
  severity: 'medium',
  confidence: 'inferred',
  summary: 'A value that may be absent, or of another type, is used with no check.',
  why: 'The first input that differs ends in a panic or a TypeError.',
  remedy: 'Use the two-value form of the assertion in Go, and test for undefined in TypeScript.',
  examples: () =>
    inEachLanguage({
      go: {
        bad: goFunc('sku(body []byte) string', `${DECODED}return order["sku"].(string)`),
        good: goFunc(
          'sku(body []byte) (string, bool)',
          `${DECODED}sku, ok := order["sku"].(string)\nreturn sku, ok`,
        ),
      },
      typescript: {
        bad: tsService(
          "app.get('/total', (req) => orders.find(({ id }) => id === req.query.id).total);",
        ),
        good: tsService(
          "app.get('/total', (req) => orders.find(({ id }) => id === req.query.id)?.total);",
        ),
      },
      nearMiss: tsFile('const open = await Order.find({ open: true }).limit(10);'),
    }),
  needs: ['allRoutes', 'code', 'wide'],
  *check(facts) {
    const { code } = facts;
    const isKnown = knownRecords(facts);
    // One finding is enough to bring a reader to a function.
    const listed = new Set<Node>();
    const standing = ({ scope }: Node, matters: boolean): typeof OPTIONAL | undefined => {
      if (!matters || listed.has(scope)) return OPTIONAL;
      listed.add(scope);
      return undefined;
    };
    for (const node of code.all('assertion').filter(mayPanic))
      yield flag(
        node,
        `This panics unless the value is a ${node.type}.`,
        standing(node, isDecoded(code, node)),
      );
    for (const { node, when, isExpected, query, search } of unsafeUses(code))
      yield flag(
        node,
        `This throws when ${when}.`,
        standing(
          node,
          !isExpected && (query ? !isKnown(query) : !search || seeksInput(facts, search)),
        ),
      );
  },
});

/** A list that is searched for the program's own values mostly holds them. A client may ask for anything. */
function seeksInput(facts: RequestFacts, { args: [callback] }: Node): boolean {
  const sides = callback?.all('binary').flatMap(({ children }) => children) ?? [];
  return sides.some((side) => isSent(requestsOf(facts), side));
}

/** Tells whether a look-up is by keys that were taken from other records, or that an earlier look-up has found. */
function knownRecords(facts: RequestFacts): (query: Node) => boolean {
  const { wide } = facts;
  const tracer = once(() => textTracer(requestsOf(facts), 'sql'));
  const isStoredKey = once(() => storedKeys(facts, tracer()));
  return (query) => {
    if (wide.callersOf(query.scope).length === 0 || isTestedForAbsence(wide, query)) return false;
    const keys = keysOf(query).filter(({ name }) => !/^(true|false)$/.test(name));
    const flows = keys.flatMap((value) => tracer().flowsInto({ value, keys: [] }));
    return flows.length > 0
      ? flows.every((flow) => isStoredKey()(flow, query))
      : keys.length > 0 && keys.every(({ kind, name }) => kind === 'member' && name === 'id');
  };
}

/** An assertion with one result, of a value whose type neither a pool nor a type switch has fixed. */
export function mayPanic(node: Node): boolean {
  const { parent, declared, first } = node;
  const isTested = parent?.kind === 'assign' && parent.split === 2 && parent.values.length === 1;
  return (
    declared !== undefined &&
    !isTested &&
    !wasTested(node) &&
    !/^(any|interface\s*\{\s*\})$/.test(declared.text) &&
    node.within('switch')?.name !== 'type' &&
    !/pool/i.test(first?.path ?? '')
  );
}

/** The same assertion, in its two-value form, has succeeded on the way here. */
function wasTested(node: Node): boolean {
  const passed = conditionsAt(node).flatMap(({ test, holds }) => {
    if (holds) return test;
    return test.name === '!' && test.first ? test.first : [];
  });
  return passed.some((test) => {
    const set = node.scope
      .all('assign')
      .findLast(({ targets, end }) => end <= test.start && targets[1]?.name === test.name);
    return test.kind === 'name' && set?.values[0]?.text === node.text;
  });
}

/** Whether its type is for some other program to choose, as in parsed JSON or a token's claims. */
function isDecoded(code: Code, node: Node, depth = 0): boolean {
  const root = rootOf(node);
  const binding = root.kind === 'name' ? code.bindingOf(root) : undefined;
  if (!binding || depth > 4) return false;
  if (node.first?.kind === 'index' && CLAIMS.test(code.foreignOrigin(node.first))) return true;
  const isFilled = mentionsOf(binding).some(
    ({ parent }) =>
      parent?.name === '&' &&
      parent.parent?.kind === 'call' &&
      DECODES.test(code.foreignOrigin(parent.parent.first)),
  );
  return isFilled || (binding.value !== undefined && isDecoded(code, binding.value, depth + 1));
}
