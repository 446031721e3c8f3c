import { memoise } from '#core';
import type { Code } from '#analysis';
import type { Node } from '#languages';

const MOST = 80;

const calleesIn = memoise((code: Code) =>
  memoise((body: Node): Node[] => [
    ...new Set(body.all('call').flatMap((call) => code.calleesOf(call))),
  ]),
);

/** Functions, and the project's functions that they call, to this depth. */
export function reachedFrom(code: Code, starts: readonly Node[], depth: number): Node[] {
  const reached = new Set(starts);
  let frontier = [...reached];
  for (let level = 0; level < depth && reached.size < MOST; level++) {
    frontier = [...new Set(frontier.flatMap(calleesIn(code)))].filter((fn) => !reached.has(fn));
    for (const fn of frontier) reached.add(fn);
  }
  return [...reached];
}
