import { memoise } from '#core';
import type { Node } from '#languages';

export function statementAround(node: Node): Node {
  let statement = node;
  while (statement.parent && !/^(block|file|class)$/.test(statement.parent.kind))
    statement = statement.parent;
  return statement;
}

/** Without comments, and without bodies, whose statements stand for themselves. */
export const ownTextOf = memoise((statement: Node): string => {
  const { text } = statement.file;
  const gaps = (['block', 'class', 'comment'] as const).flatMap((kind) => statement.all(kind));
  let own = '';
  let reached = statement.start;
  for (const { start, end } of gaps.sort((a, b) => a.start - b.start)) {
    if (start > reached) own += text.slice(reached, start);
    reached = Math.max(reached, end);
  }
  return own + text.slice(reached, statement.end);
});
