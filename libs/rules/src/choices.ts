import { conditionsAt, mentionsOf, type Code, type Condition } from '#analysis';
import { nameOfFunction, type Node } from '#languages';
import { wordsOf } from './secrets/names';

/**
 * When a setting takes effect in production. `on request` means that somebody must ask for this very
 * thing, or that it is for development. `sometimes` means under a condition about something else.
 */
export type Choice = 'always' | 'sometimes' | 'on request';

const DEVELOPMENT = /\b(dev|development|local|localhost|tests?|testing|e2e|debug|ci)\b/;
const PRODUCTION = /\b(prod|production|live)\b/;
const STRONGEST_FIRST: readonly Choice[] = ['always', 'sometimes', 'on request'];
const DEEPEST = 3;

/** `asks` matches the words of a flag, option or function by which somebody asks for the setting. */
export function choiceOf(code: Code, node: Node, asks: RegExp, depth = 0): Choice {
  const choices = conditionsAt(node).map((condition) => choiceUnder(code, condition, node, asks));
  if (choices.includes('on request') || isForDevelopment(node) || isBesideProduction(node))
    return 'on request';
  const own = choices.includes('sometimes') ? 'sometimes' : 'always';
  const { name, uses } = holderOf(code, node);
  const words = wordsOf(name);
  // An option that nothing here turns on is there for the users of a library.
  if (uses.length === 0) return asks.test(words) || DEVELOPMENT.test(words) ? 'on request' : own;
  if (depth === DEEPEST) return own;
  const outer = new Set(uses.slice(0, 20).map((use) => choiceOf(code, use, asks, depth + 1)));
  const strongest = STRONGEST_FIRST.find((choice) => outer.has(choice)) ?? 'always';
  // Nearly every function is called under some condition, so only a flag that asks counts there.
  return strongest === 'on request'
    ? strongest
    : strongest === 'sometimes' && asks.test(words)
      ? 'on request'
      : own;
}

function choiceUnder(
  code: Code,
  { test, holds, among = [] }: Condition,
  node: Node,
  asks: RegExp,
): Choice {
  const isNegated = test.kind === 'unary' && test.name === '!';
  // A flag may be a comparison that was given a name.
  const meant = code.valueOf((isNegated ? test.first : undefined) ?? test);
  const words = wordsIn([test, meant, ...among]);
  const isAffirmed =
    (holds !== isNegated) !== (meant.kind === 'binary' && meant.name.startsWith('!='));
  if (asks.test(words)) return 'on request';
  if (PRODUCTION.test(words)) return isAffirmed ? 'sometimes' : 'on request';
  if (DEVELOPMENT.test(words)) return isAffirmed ? 'on request' : 'sometimes';
  const branch = test.parent;
  return branch && !branch.contains(node) && refuses(branch) ? 'always' : 'sometimes';
}

function wordsIn(nodes: readonly Node[]): string {
  const parts = nodes.flatMap((node) =>
    (['name', 'member', 'string'] as const).flatMap((kind) => node.all(kind)),
  );
  return parts.map(({ name }) => wordsOf(name)).join(' , ');
}

/** The default of a switch that has a case for production. */
function isBesideProduction(node: Node): boolean {
  let branch = node.within('block');
  while (branch && branch.name !== 'default') branch = branch.within('block');
  const labels = branch?.parent?.childrenOf('block').flatMap(({ targets }) => targets) ?? [];
  return PRODUCTION.test(wordsIn(labels));
}

/** An early exit for an error, a bad request or a value that is already made offers no other way to run. */
function refuses(branch: Node): boolean {
  const test = branch.children[branch.split];
  const fails = ({ last }: Node): boolean =>
    last !== undefined && (/^(err|Errorf|New|Wrap\w*)$/.test(last.name) || isTested(last));
  const isTested = ({ path }: Node): boolean =>
    path !== '' && [test, test?.first].some((each) => each?.path === path);
  return (
    test?.mentions(/^err(or)?$/) === true ||
    branch.calls(/^(Error|NotFound|WriteHeader|Abort\w*|status|sendStatus|code)$/) ||
    branch.all('return').every(fails)
  );
}

/** As in `{ development: { … } }`, or in a file such as `database.dev.ts`. */
function isForDevelopment(node: Node): boolean {
  for (let above = node.parent; above && above.kind !== 'block'; above = above.parent)
    if (
      above.kind === 'property' &&
      /^(dev|development|local|test|testing|e2e|ci)$/i.test(above.name)
    )
      return true;
  return /(^|[/._-])(dev|development|local)\.\w+$|(^|[/._-])(dev|development)[.-]config\./.test(
    node.file.path,
  );
}

/** The variable that a node is part of the value of, or else its function, and where that is used. */
function holderOf(code: Code, node: Node): { name: string; uses: readonly Node[] } {
  const statement = node.within('assign');
  const variable =
    statement?.first?.kind === 'name' && statement.name !== '=' ? statement.first : undefined;
  const binding = variable && code.bindingOf(variable);
  if (variable && binding) {
    const candidates =
      statement?.scope.kind === 'file' ? code.named('name', variable.name) : mentionsOf(binding);
    const members = statement?.scope.kind === 'file' ? code.named('member', variable.name) : [];
    const uses = [...candidates, ...members].filter(
      (use) => use !== variable && !use.closest('import') && code.bindingOf(use) === binding,
    );
    if (uses.length > 0 || statement?.scope.kind === 'file') return { name: variable.name, uses };
  }
  let fn = node.closest('function');
  while (fn && nameOfFunction(fn) === '') fn = fn.closest('function');
  return { name: fn ? nameOfFunction(fn) : '', uses: fn ? code.referencesTo(fn) : [] };
}
