import { defineRule } from '#core';
import type { Node } from '#languages';
import { flag, inEachLanguage, type CodeRule } from './code-rule';
import { queriesIn } from './database';
import { goFunc, tsFile } from './examples/snippets';
import { outboundCalls } from './outbound-calls';

/** The loop over a collection that runs this node once for each item. */
export function itemLoopAround(node: Node): Node | undefined {
  const loop = node.within('loop');
  if (loop) {
    const overItems = node.file.isGo
      ? loop.first?.name === 'range' && loop.first.split > 0
      : /^for\s*\(\s*(const|let|var)\s[^;]*?\sof\s/.test(loop.text.slice(0, 200));
    return overItems && loop.last?.contains(node) ? loop : undefined;
  }
  const caller = node.scope.parent;
  return caller?.kind === 'call' && /^(map|forEach|flatMap)$/.test(caller.name)
    ? caller
    : undefined;
}

export const queryInLoop: CodeRule = defineRule({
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
  needs: ['code'],
  *check({ code }) {
    const seen = new Set<Node>();
    const requests = outboundCalls(code);
    for (const call of [...queriesIn(code), ...requests]) {
      const loop = itemLoopAround(call);
      const head =
        loop?.kind === 'call'
          ? loop.receiver?.text
          : loop?.file.text.slice(loop.start, loop.last?.start);
      if (
        !loop ||
        seen.has(loop) ||
        /batch|chunk|page|attempt|retr|migrat|statement|\[\]\w+\{|of \[/i.test(head ?? '') ||
        /migrat/i.test(call.file.path)
      )
        continue;
      // Without await, Prisma only prepares the query, as for a transaction.
      if (
        !call.file.isGo &&
        !call.within('unary') &&
        loop.kind === 'call' &&
        !/Promise\.all/.test(loop.parent?.path ?? '')
      )
        continue;
      seen.add(loop);
      const reads =
        !requests.includes(call) && /find|query|first|get|select|count|take/i.test(call.name);
      yield flag(
        call,
        `${call.name} runs once for each item.`,
        reads ? {} : { severity: 'medium' },
      );
    }
  },
});
