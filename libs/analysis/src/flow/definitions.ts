import { memoise } from '#core';
import type { Node } from '#languages';
import type { Code } from '../code';
import { always, branchesOf, leaves, statementsBefore } from '../control/conditions';
import { ELEMENT, overlap, type Keys } from '../names/keys';
import { eachTarget, mentionsOf, type Binding, type Given } from '../names/scopes';
import { chainFrom } from './places';

/** Something that may give a variable, or a part of it, a value. */
export type Definition = { at: Node; /** The part that it sets. */ part: Keys } & (
  | { by: 'declaration' }
  | { by: 'assignment'; given: Given; target: Node }
  /** A call that gets the variable as `target`, and may write into it. */
  | { by: 'call'; target: Node }
);

/** Finds the definitions that may be in force where a variable is read. */
export class Definitions {
  private readonly allOf = memoise((binding: Binding): Definition[] => {
    const found: Definition[] = [{ by: 'declaration', at: binding.declaration, part: [] }];
    const assigned = (at: Node, part: Keys, is: (target: Node) => boolean): void => {
      eachTarget(at, (target, given) => {
        if (is(target)) found.push({ by: 'assignment', at, part, given, target });
      });
    };
    for (const write of binding.writes)
      assigned(write, [], ({ kind, name }) => kind === 'name' && name === binding.name);
    for (const mention of mentionsOf(binding)) {
      const { top, keys: part } = chainFrom(this.code, mention);
      const { parent } = top;
      const call = parent?.kind === 'member' ? parent.parent : parent;
      if (parent?.kind === 'assign' && top !== mention)
        assigned(parent, part, (target) => target === top);
      else if (call?.kind === 'call' && call.first !== top)
        found.push({ by: 'call', at: call, part, target: top });
    }
    return found;
  });

  constructor(private readonly code: Code) {}

  /** Without `use`, those in force once the variable's function has returned. */
  reaching(binding: Binding, keys: Keys, use?: Node): Definition[] {
    const all = this.allOf(binding).filter(({ part }) => overlap(part, keys));
    // A bare return reads a named result, for which its declaration stands.
    if (all.length === 1 || use?.file !== binding.scope.file || use.parent?.is('result'))
      return all;
    const replaces = this.replacing(binding, keys);
    const writes = all.filter(({ at }) => replaces(at));
    const last = (writes.length === 0 ? [] : [...statementsBefore(use)]).find(
      (statement) =>
        writes.some(({ at }) => statement.contains(at)) &&
        always(statement, (each) => replaces(each) || leaves(each)),
    );
    return all.filter(({ at, by }) => {
      if (by !== 'declaration' && at.scope !== use.scope && !at.scope.contains(use)) return true;
      const isEarlier = by === 'declaration' || at.end <= use.start;
      if (!isEarlier) return at.scope !== use.scope || (!last && shareALoop(at, use, binding));
      if (last && (by === 'declaration' ? at.start : at.end) <= last.start) return false;
      return by === 'declaration' || shareALoop(at, use, binding) || canGoOn(at, use);
    });
  }

  /** Tells the statements after which nothing is left of the part's earlier value. */
  replacing(binding: Binding, keys: Keys): (statement: Node) => boolean {
    const covers = (part: Keys): boolean =>
      part.every((key, at) => key !== ELEMENT && key === keys[at]);
    const writes = this.allOf(binding).filter(
      ({ by, at, part }) => by === 'assignment' && at.name === '=' && covers(part),
    );
    return (statement) => writes.some(({ at }) => at === statement);
  }
}

function shareALoop(definition: Node, use: Node, { scope }: Binding): boolean {
  for (
    let loop = use.within('loop');
    loop && loop !== scope && scope.contains(loop);
    loop = loop.within('loop')
  )
    if (loop.contains(definition)) return true;
  return false;
}

/** Whether a run that made a definition can go on to a later place. */
function canGoOn(definition: Node, use: Node): boolean {
  let inner = definition;
  for (; inner.parent && !inner.parent.contains(use); inner = inner.parent)
    if (inner.parent.kind === 'block' && leaves(inner.parent) && !inner.within('try')) return false;
  const common = inner.parent;
  if (common?.kind === 'if') return inner !== branchesOf(common).then;
  return common?.kind !== 'switch' || inner.kind !== 'block';
}
