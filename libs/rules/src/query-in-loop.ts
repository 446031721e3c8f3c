import { conditionsAt, type Code } from '#analysis';
import { defineRule } from '#core';
import { endOfChain, isStatement, type Node } from '#languages';
import { flag, inEachLanguage, OPTIONAL, type CodeRule } from './code-rule';
import { isSql, queriesIn } from './database';
import { goFunc, tsFile } from './examples/snippets';
import { builtString } from './injection/built-strings';
import { isSent } from './inputs/origin-flow';
import { requestsOf, type RequestFacts, type Requests } from './inputs/requests';
import { outboundCalls } from './outbound-calls';

/** The loop over a collection that runs this node once for each item. */
export function itemLoopAround(node: Node): Node | undefined {
  const loop = node.within('loop');
  if (loop) return loop.is('items') && loop.last?.contains(node) ? loop : undefined;
  const caller = node.scope.parent;
  return caller?.kind === 'call' && /^(map|forEach|flatMap)$/.test(caller.name)
    ? caller
    : undefined;
}

/** What a loop goes through. */
export function collectionOf({ kind, receiver, first, children }: Node): Node | undefined {
  return kind === 'call' ? receiver : first?.kind === 'assign' ? first.last : children[1];
}

const READS = /find|query|first|get|select|count|take|scan/i;
/** How many functions may lie between a loop and its query. */
const MOST_WRAPPERS = 2;
const LONGEST_WRAPPER = 6;

/** A query that fetches for one item, and the calls of the small functions that do nothing else. */
function* lookUps(code: Code, query: Node, depth = 0): Iterable<Node> {
  yield query;
  const fn = query.scope;
  const body = fn.kind === 'function' ? fn.last : undefined;
  const isPlain = !query.within('loop') && conditionsAt(query).length <= 1;
  if (
    depth === MOST_WRAPPERS ||
    !body ||
    !isPlain ||
    (body.kind === 'block' && body.children.length > LONGEST_WRAPPER)
  )
    return;
  for (const call of code.callersOf(fn)) yield* lookUps(code, call, depth + 1);
}

function isWritten(code: Code, query: Node): boolean {
  // A prepared statement was given its text earlier.
  const prepared = query.receiver ? code.valueOf(query.receiver) : undefined;
  const args = [...query.args, ...(prepared?.kind === 'call' ? prepared.args : [])];
  const text = args.map((arg) => builtString(code, arg).text).find(isSql);
  if (text !== undefined) return !/^[\s(]*(select|with)/i.test(text);
  return (
    !READS.test(query.name) ||
    query.receiver?.calls(/^(insertInto|updateTable|deleteFrom)$/) === true
  );
}

/** A loop that writes each item keeps its round trips when the reads are joined, unless the read picks the items. */
function writesEachItem(code: Code, read: Node, loop: Node, writes: ReadonlySet<Node>): boolean {
  const picks = loop.all('continue').some(({ start }) => start > read.end);
  const writesIn = (part: Node, depth: number): boolean =>
    part
      .all('call')
      .some(
        (call) =>
          writes.has(call) ||
          (depth > 0 && code.calleesOf(call).some((fn) => writesIn(fn, depth - 1))),
      );
  return !picks && writesIn(loop.last ?? loop, MOST_WRAPPERS);
}

/** A promise that is left to run is called for its effect, and nobody waits for what it reads. */
function runsInBackground(call: Node): boolean {
  const last = endOfChain(call);
  return (
    last !== call &&
    last.name === 'catch' &&
    last.receiver === call &&
    isStatement(last) &&
    last.parent?.name !== 'await'
  );
}

/** Each item answers in its own way, so they are providers and not rows. */
function asksProvider(code: Code, call: Node, loop: Node): boolean {
  return (
    call.receiver !== undefined &&
    takesItem(code, call.receiver, loop) &&
    code.calleesOf(call).length > 1
  );
}

/** Whether the call is given the item, and so could be made once for all of them. */
function takesItem(code: Code, call: Node, loop: Node): boolean {
  return call.all('name').some((name) => {
    const declaration = code.bindingOf(name)?.declaration;
    return declaration !== undefined && loop.contains(declaration);
  });
}

/** Whether a client waits for it, as far as the routes and the calls show. */
function isServed(requests: Requests, start: Node): boolean {
  const reached = new Set([start]);
  for (const fn of reached) {
    if (
      requests.routesAt(fn).some(({ method }) => method === 'GET' || method === 'ANY') ||
      (fn === start && requests.routesAt(fn).length > 0)
    )
      return true;
    if (reached.size > 50 || fn.kind !== 'function') continue;
    for (const { scope } of [fn, ...requests.code.callersOf(fn)]) reached.add(scope);
  }
  return false;
}

export const queryInLoop: CodeRule<RequestFacts> = defineRule({
  id: 'readiness/query-in-loop',
  severity: 'high',
  confidence: 'inferred',
  summary: 'A query or request runs once for each item of a collection.',
  why: 'The time grows with the data, one round trip at a time.',
  remedy: 'Fetch or write all the items in one query.',
  examples: () =>
    inEachLanguage({
      go: {
        bad: goFunc(
          'load(db *sql.DB, ids []int)',
          'for _, id := range ids {\n  use(db.QueryRow("SELECT sku FROM orders WHERE id = $1", id))\n}',
        ),
        good: goFunc(
          'load(db *sql.DB, ids []int)',
          'use(db.Query("SELECT sku FROM orders WHERE id = ANY($1)", ids))',
        ),
      },
      typescript: {
        bad: tsFile('for (const id of ids) await prisma.order.findUnique({ where: { id } });'),
        good: tsFile('await prisma.order.findMany({ where: { id: { in: ids } } });'),
      },
      nearMiss: tsFile(
        'for (const batch of batches) await prisma.order.findMany({ where: { id: { in: batch } } });',
      ),
    }),
  needs: ['allRoutes', 'code', 'wide'],
  *check(facts) {
    const { code, wide } = facts;
    const requests = requestsOf(facts);
    const own = new Set(code.files);
    const seen = new Set<Node>();
    const writes = new Set(queriesIn(wide).filter((query) => isWritten(wide, query)));
    const reads = queriesIn(wide).filter((query) => !writes.has(query));
    const lookedUp = new Set(reads.flatMap((query) => [...lookUps(wide, query)]));
    for (const call of new Set([...lookedUp, ...queriesIn(code), ...outboundCalls(code)])) {
      const loop = own.has(call.file) ? itemLoopAround(call) : undefined;
      const items = loop && collectionOf(loop);
      if (!loop || !items || seen.has(loop) || /migrat/i.test(call.file.path)) continue;
      if (
        /^(array|object)$/.test(wide.valueOf(items).kind) &&
        wide.valueOf(items).children.length > 0
      )
        continue;
      if (/batch|chunk|page|attempt|retr|migrat|statement/i.test(items.text.slice(0, 200)))
        continue;
      // Without await, Prisma only prepares the query, as for a transaction.
      if (
        loop.kind === 'call' &&
        !call.within('unary') &&
        !/Promise\.all/.test(loop.parent?.path ?? '')
      )
        continue;
      seen.add(loop);
      const isRead = lookedUp.has(call);
      const isInTurn =
        loop.kind === 'loop' &&
        conditionsAt(call).every(
          ({ test }) => !loop.contains(test) || !test.parent?.contains(call),
        );
      const matters =
        isRead &&
        !runsInBackground(call) &&
        takesItem(wide, call, loop) &&
        !asksProvider(wide, call, loop) &&
        !writesEachItem(wide, call, loop, writes) &&
        (isSent(requests, items) || (isInTurn && isServed(requests, loop.scope)));
      yield flag(call, `${call.name} runs once for each item.`, {
        ...(!isRead && { severity: 'medium' }),
        ...(!matters && OPTIONAL),
      });
    }
  },
});
