import { conditionsAt, type Code } from '#analysis';
import { assignmentOf, type Node } from '#languages';
import { MAY_FIND_NO_RECORD } from '#models';
import { isAssigned, mentionsAfter } from './mentions';

/** A use of a value that may be null or undefined, which throws if it is. */
export interface UnsafeUse {
  node: Node;
  /** When the value is absent. */
  when: string;
  /** Its author has said with `!` or `as` that it is there, or it is a match, which mostly is of text of a known form. */
  isExpected: boolean;
  /** The query that may find no record. */
  query?: Node;
  /** The search of a list that may find nothing. */
  search?: Node;
}

export function* unsafeUses(code: Code): Iterable<UnsafeUse> {
  for (const call of code.named('call', /^(find\w*|executeTakeFirst|match|exec)$/)) {
    const when = call.file.semantics.soundTypes ? undefined : whenAbsent(code, call);
    if (when === undefined || givesOneRow(call) || wasTested(call)) continue;
    const value =
      call.parent?.name === 'await' && call.parent.kind === 'unary' ? call.parent : call;
    if (value === call && MAY_FIND_NO_RECORD.test(code.callee(call))) continue;
    const use = isDereferenced(value) ? call : firstUseOf(code, value);
    const isVouchedFor = [call, value, use].some(
      (each) => each?.is('cast') || each?.parent?.kind === 'assertion',
    );
    if (use)
      yield {
        node: use,
        when,
        isExpected: isVouchedFor || !/^(find|execute)/.test(call.name),
        query: MAY_FIND_NO_RECORD.test(code.callee(call)) ? call : undefined,
        search: call.args[0]?.kind === 'function' ? call : undefined,
      };
  }
  for (const pattern of code.all('pattern')) {
    const { parent } = pattern;
    const value =
      parent?.kind === 'assign' && parent.name !== 'default' ? parent.children[1] : undefined;
    if (value && mayStopShort(value) && !isPresent(value)) yield stoppedShort(value);
  }
  for (const loop of code.all('loop')) {
    const collection = loop.is('items') ? loop.children[1] : undefined;
    if (collection && mayStopShort(collection) && !isPresent(collection))
      yield stoppedShort(collection);
  }
}

function whenAbsent(code: Code, call: Node): string | undefined {
  const { name, args, receiver } = call;
  const isPattern = (node: Node | undefined): boolean =>
    node !== undefined && code.valueOf(node).kind === 'regex';
  if (name === 'match' || name === 'exec')
    return isPattern(name === 'match' ? args[0] : receiver) && !call.scope.calls(/^test$/)
      ? 'the pattern does not match'
      : undefined;
  if (/^find(Last)?$/.test(name))
    return args[0]?.kind === 'function' ? `${name} finds nothing` : undefined;
  const throwsItself = code.option(call, 'rejectOnEmpty') !== undefined;
  return MAY_FIND_NO_RECORD.test(code.callee(call)) && !throwsItself
    ? `${name} finds no record`
    : undefined;
}

/** An insert gives its row back, and an aggregate with no groups gives one row even of an empty table. */
function givesOneRow(call: Node): boolean {
  if (call.name !== 'executeTakeFirst') return false;
  const links: Node[] = [];
  for (let link = call.receiver; link?.kind === 'call'; link = link.receiver) links.push(link);
  const has = (name: RegExp): boolean => links.some((link) => name.test(link.name));
  if (has(/^insertInto$/))
    return !has(/^(ignore|orIgnore|expression)$/) && !call.calls(/^(doNothing|where)$/);
  // Without RETURNING, the result is a count of rows.
  if (has(/^(updateTable|deleteFrom)$/)) return !has(/^(returning|output)/);
  const aggregates = (column: Node): boolean =>
    !column.calls(/^(selectFrom|over)$/) &&
    (column.calls(/^(count(All)?|sum|avg|min|max)$/) ||
      [...column.all('template'), ...column.all('string')].some(({ name }) =>
        /^\s*(count|sum|avg|min|max)\([^()]*\)\s*$/i.test(name),
      ));
  return (
    !has(/^(groupBy|having)$/) &&
    links.some(({ name, args }) => name === 'select' && args.some(aggregates))
  );
}

/** The same search, or `some` with the same callback, has just succeeded. */
function wasTested(call: Node): boolean {
  return conditionsAt(call).some(
    ({ test, holds }) =>
      holds &&
      test.kind === 'call' &&
      [call.name, 'some'].includes(test.name) &&
      test.receiver?.path === call.receiver?.path &&
      test.args[0]?.text === call.args[0]?.text,
  );
}

function isDereferenced(node: Node): boolean {
  const { parent } = node;
  if (parent?.kind === 'assertion') return isDereferenced(parent);
  if (parent?.kind === 'assign')
    return parent.first?.kind === 'pattern' && parent.name !== 'default';
  return (
    (parent?.kind === 'member' || parent?.kind === 'index') &&
    parent.first === node &&
    !parent.is('optional')
  );
}

/** Where the variable that takes a value is dereferenced, if nothing else is done with it before. */
function firstUseOf(code: Code, value: Node): Node | undefined {
  const assignment = assignmentOf(value);
  const variable = assignment?.first;
  if (variable?.kind !== 'name' || !assignment || !/^(const|var)$/.test(assignment.name))
    return undefined;
  const [use] = mentionsAfter(code, variable, assignment);
  if (!use || isAssigned(use) || !isDereferenced(use)) return undefined;
  // A branch between the two may rest on the same fact.
  const isPlain = (['if', 'choice', 'switch'] as const).every((kind) => {
    const branch = use.within(kind);
    return !branch || branch.contains(assignment) || branch.first?.contains(use);
  });
  return isPlain && use.scope === assignment.scope ? use : undefined;
}

/** Whether a `?.` in it makes the whole chain undefined. */
function mayStopShort(node: Node): boolean {
  const isLink =
    /^(member|index|call)$/.test(node.kind) || (node.kind === 'unary' && node.name === 'await');
  return isLink && (node.is('optional') || (node.first !== undefined && mayStopShort(node.first)));
}

/** The chain, or a longer one, was truthy on the way here. */
function isPresent(chain: Node): boolean {
  const covers = (test: Node | undefined): boolean =>
    test !== undefined &&
    (test.text === chain.text ||
      (test.name === '&&'
        ? test.children.some(covers)
        : test.kind === 'member' && covers(test.first)));
  return conditionsAt(chain).some(({ test, holds }) =>
    holds ? covers(test) : test.name === '!' && covers(test.first),
  );
}

function stoppedShort(node: Node): UnsafeUse {
  return { node, when: 'its ?. gives undefined', isExpected: node.is('cast') };
}
