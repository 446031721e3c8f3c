import { groupBy } from '#core';
import type { Binding, Code } from '#analysis';
import { unwrapped, type Node } from '#languages';
import { SPAWNS } from '#models';
import { rootOf } from '#rules';
import { mapTypeOf, mapWrites } from '../map-writes';
import { functionsAround, isHandler, passedFor, type Served } from '../request-time';

const MOST_CALLS = 4;

/** The first write to each map that may run twice at once, with no lock. */
export function racingWrites(facts: Served): { write: Node; map: Node }[] {
  const { code } = facts;
  const deletions = code.named('call', 'delete').flatMap((write) => {
    const [map] = write.args;
    return map && write.file.semantics.threads && mapTypeOf(code, map) ? { write, map } : [];
  });
  const byMap = groupBy(
    [...mapWrites(code), ...deletions],
    ({ map }) => code.declarationOf(map).holder ?? map,
  );
  return [...byMap.values()].flatMap((writes) => {
    const racing = writes.find(({ write, map }) => races(facts, map, write, MOST_CALLS));
    return racing ?? firstOfRivals(code, writes) ?? [];
  });
}

/** Whether two goroutines may reach `site` at once, with the same value for `shared`. */
function races(facts: Served, shared: Node, site: Node, calls: number): boolean {
  const { code } = facts;
  const root = rootOf(shared);
  // A member of another package has a binding of its own.
  const binding =
    root.kind === 'name'
      ? (code.bindingOf(root) ?? (root.parent && code.bindingOf(root.parent)))
      : undefined;
  if (!binding) return false;
  const { declaration, value, scope } = binding;
  const inner = [...functionsAround(site)].filter((fn) => !fn.contains(declaration));
  const alias =
    value && binding.writes.length === 0 && /^(name|member)$/.test(unwrapped(value).kind)
      ? value
      : undefined;
  const isOwn =
    inner.length === 0 && declaration.kind !== 'parameter' && !alias && !starterOf(code, site);
  if (isOwn || isLocked(code, site)) return false;

  const startsMany = [site, ...inner].some((node) => isStartedInLoop(code, node, binding));
  // Each goroutine of a loop often has an element to itself.
  if (startsMany) return !shared.path.includes('[]');
  if (inner.some((fn) => isHandler(facts, fn))) return true;
  if (declaration.is('receiver') && isHandler(facts, declaration.scope)) return true;
  if (calls === 0 || shared.path.includes('()')) return false;
  if (declaration.kind === 'parameter')
    return passedFor(code, binding).some(({ call, value }) => races(facts, value, call, calls - 1));
  if (scope.kind !== 'file')
    return alias !== undefined && binding.keys.length === 0 && races(facts, alias, site, calls - 1);
  return inner
    .flatMap((fn) => code.callersOf(fn))
    .some((call) => races(facts, shared, call, calls - 1));
}

/** The statement or call that runs a function, or a call, beside its surroundings. */
function starterOf(code: Code, node: Node): Node | undefined {
  const call = node.kind === 'function' ? node.parent : node;
  if (call?.kind !== 'call') return undefined;
  if (call.parent?.kind === 'go' && (call === node || call.first === node)) return call.parent;
  return call !== node && SPAWNS.test(code.foreignOrigin(call.first)) ? call : undefined;
}

function isStartedInLoop(code: Code, node: Node, { declaration }: Binding): boolean {
  const loop = starterOf(code, node)?.within('loop');
  return loop !== undefined && !loop.contains(declaration);
}

/** Two goroutines that one function starts, with no wait between them, and that write the same variable. */
function firstOfRivals<Write extends { write: Node; map: Node }>(
  code: Code,
  writes: readonly Write[],
): Write | undefined {
  const started = writes.flatMap((each) => {
    const starter = each.map.kind === 'name' ? starterOf(code, each.write.scope) : undefined;
    const isOutside =
      starter && !starter.contains(code.bindingOf(each.map)?.declaration ?? starter);
    return isOutside && !isLocked(code, each.write) ? { each, starter } : [];
  });
  const [first] = started;
  const second =
    first &&
    started.find(
      ({ starter }) => starter !== first.starter && starter.parent === first.starter.parent,
    );
  if (!second) return undefined;
  const between = first.starter.parent?.children.filter(
    ({ start, end }) => start >= first.starter.end && end <= second.starter.start,
  );
  return between?.every((node) => node.name === 'Add') ? first.each : undefined;
}

const locks = (code: Code, call: Node): boolean =>
  /^(Try)?Lock$/.test(call.name) ||
  code.calleesOf(call).some((fn) => fn.calls(/^Lock$/) && !isBalanced(fn));

/** Whether a function that locks also unlocks before it returns, and runs no callback between. */
function isBalanced(fn: Node): boolean {
  const takesCallback = fn
    .childrenOf('parameter')
    .some(({ declared }) => declared?.name === 'func');
  return (
    !takesCallback &&
    fn
      .all('call')
      .some((call) => call.name === 'Unlock' && (call.scope === fn || call.closest('defer')))
  );
}

/** Whether a lock was taken before the node and is still held, or it is in a callback that runs under one. */
function isLocked(code: Code, node: Node): boolean {
  const { scope } = node;
  if (scope.kind !== 'function') return false;
  const releases = (call: Node): boolean =>
    call.name === 'Unlock' && call.parent?.kind === 'block' && call.parent.contains(node);
  const last = scope
    .all('call')
    .findLast(
      (call) =>
        call.end <= node.start && call.scope === scope && (releases(call) || locks(code, call)),
    );
  if (last) return !releases(last);
  const given = scope.parent?.kind === 'call' && !starterOf(code, scope) ? scope.parent : undefined;
  return (
    given !== undefined && (given.name === 'Do' || locks(code, given) || isLocked(code, given))
  );
}
