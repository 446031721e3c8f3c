import type { Code } from '#analysis';
import { nameOfFunction, type Node } from '#languages';
import { COMMAND_LIBRARIES } from '#models';

const MOST_CALLS = 5;

/** Such as the `Run` of a cobra command. */
function isCommand(code: Code, { parent }: Node): boolean {
  const command = parent?.kind === 'property' ? parent.parent : undefined;
  return command !== undefined && COMMAND_LIBRARIES.test(code.origin(command).split('#')[0] ?? '');
}

/** Whether every way to a node is a plain call from where the program starts, with no loop on it. */
export function runsOnce(code: Code, node: Node, calls = MOST_CALLS): boolean {
  const { scope } = node;
  if (scope.kind !== 'function' || node.within('loop')) return false;
  const isStart = scope.file.semantics.packages && /^(main|init)$/.test(scope.name);
  if (isStart || isCommand(code, scope)) return true;
  if (calls === 0 || nameOfFunction(scope) === '') return false;
  const uses = code.referencesTo(scope);
  return (
    uses.length > 0 &&
    uses.every(
      (use) =>
        use.parent?.kind === 'call' && use.parent.first === use && runsOnce(code, use, calls - 1),
    )
  );
}
