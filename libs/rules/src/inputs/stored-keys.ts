import {
  branchesOf,
  leaves,
  mentionsOf,
  statementsBefore,
  type Flow,
  type Tracer,
} from '#analysis';
import { memoise } from '#core';
import { assignmentOf, endOfChain, unwrapped, type Node } from '#languages';
import { isQuery } from '../database';
import type { RequestFacts } from './requests';

type Facts = Pick<RequestFacts, 'allRoutes' | 'wide'>;
type Code = Facts['wide'];

const MOST_CALLS = 2;
const THROWS_ITSELF = /Or(Throw|Fail)$/;
const READS_ONE_ROW = /^(QueryRow\w*|First|Take|Get(Context)?|FindOne)$/;
/** How a builder's chain ends, where an injected builder has no origin. */
const TAKES_FIRST = /^(first|getOne|executeTakeFirst)(OrThrow|OrFail)?$/;
const WRITES = /^\s*(insert|create|save|upsert|update|replace|findOrCreate|FirstOrCreate)/i;
const ALWAYS_ANSWERS = /\b(count|exists)\s*\(/i;

/** Whether a test holds where this mention of a result is missing or empty. */
function meansAbsence(mention: Node): boolean {
  let value = mention;
  while (value.parent?.kind === 'member' || value.parent?.kind === 'index') value = value.parent;
  const { parent } = value;
  const isCount = /^(length|changes|rowCount|count|affected\w*)$/.test(value.name);
  if (!parent || (value.kind === 'member' && !isCount)) return false;
  const isNothing = /^(null|undefined|nil|0)$/.test(parent.last?.text ?? '');
  return parent.name === '!' || (/^===?$/.test(parent.name) && isNothing);
}

const meansFailure = ({ parent }: Node): boolean =>
  parent?.name === '!=' && parent.last?.name === 'nil';

/** The branches that leave because of what a call gave. */
function exitsOn(code: Code, call: Node, means: (mention: Node) => boolean): Node[] {
  const end = endOfChain(call);
  const assignment = assignmentOf(end.parent?.kind === 'member' ? end.parent : end);
  const variables = assignment?.targets.flatMap((target) => target.all('name')) ?? [];
  return variables.flatMap((variable) => {
    const binding = code.bindingOf(variable);
    const next = binding?.writes.find(({ start }) => start > end.end)?.start ?? Infinity;
    return (binding ? mentionsOf(binding) : []).flatMap((mention) => {
      const branch = mention.within('if');
      const { test, then } = branch ? branchesOf(branch) : {};
      const isTest = mention.start > end.end && mention.start < next && test?.contains(mention);
      return isTest && then && leaves(then) && means(mention) ? then : [];
    });
  });
}

/** Whether the code goes on to ask if the call found anything. */
export const isTestedForAbsence = (code: Code, call: Node): boolean =>
  assignmentOf(call)?.first?.kind === 'name' && exitsOn(code, call, meansAbsence).length > 0;

function linksOf(call: Node): Node[] {
  const links: Node[] = [];
  for (let link: Node | undefined = endOfChain(call); link?.kind === 'call'; link = link.receiver)
    links.push(link);
  return links;
}

/** The variables and fields that a query is given. */
export function keysOf(call: Node): Node[] {
  return linksOf(call)
    .flatMap(({ args }) => args.flatMap((arg) => [arg, ...arg.all('name'), ...arg.all('member')]))
    .filter(({ kind, parent }) => kind !== 'object' && parent?.kind !== 'member');
}

/** Whether it is a query that must find a row. A helper must throw or fail, since its caller goes on after a return. */
function needsRow(code: Code, call: Node, isInHelper: boolean): boolean {
  const isBuilt = TAKES_FIRST.test(call.name) && linksOf(call).some(({ name }) => name === 'where');
  if (!isBuilt && !isQuery(code, call)) return false;
  const links = linksOf(call);
  const words = links.flatMap(({ name, args }) => [
    name,
    ...args.map((a) => code.stringOf(a) ?? ''),
  ]);
  if (words.some((word) => WRITES.test(word) || ALWAYS_ANSWERS.test(word))) return false;
  if (links.some(({ name }) => THROWS_ITSELF.test(name))) return true;
  if (call.file.semantics.errorValues)
    return (
      links.some(({ name }) => READS_ONE_ROW.test(name)) &&
      exitsOn(code, call, meansFailure).length > 0
    );
  return exitsOn(code, call, meansAbsence).some(
    (exit) => !isInHelper || exit.all('throw').length > 0,
  );
}

function lookUpsIn(code: Code, part: Node, depth: number, isInHelper: boolean): Node[] {
  return part.all('call').flatMap((call) => {
    if (needsRow(code, call, isInHelper)) return call;
    const isIgnored = call.file.semantics.errorValues
      ? exitsOn(code, call, meansFailure).length === 0
      : endOfChain(call).name === 'catch';
    if (depth === 0 || isIgnored) return [];
    return code.calleesOf(call).flatMap((fn) => lookUpsIn(code, fn, depth - 1, true));
  });
}

function isTestedAfter(code: Code, lookUp: Node, use: Node): boolean {
  const exits = exitsOn(code, lookUp, (mention) => meansAbsence(mention) || meansFailure(mention));
  return (
    lookUp.scope === use.scope && exits.length > 0 && exits.every(({ start }) => start > use.start)
  );
}

/** A guard takes the request from its context, where no trace starts. */
function takesParameter(code: Code, lookUp: Node, { source }: Flow): boolean {
  return keysOf(lookUp)
    .flatMap((key) => (code.bindingOf(key)?.value ?? key).all('member'))
    .some(
      ({ name, first }) =>
        first?.name === 'params' && source?.kind === 'path' && name === source.name,
    );
}

const entryOf = ({ start }: Flow): Node => (start.kind === 'function' ? start : start.scope);

/**
 * Tells whether a client's value must be the key of a stored row before it gets to a place.
 * It is then no longer any text that the client likes.
 */
export function storedKeys(
  { allRoutes, wide: code }: Facts,
  tracer: Tracer,
): (flow: Flow, place: Node) => boolean {
  const flowsOf = memoise((lookUp: Node) =>
    keysOf(lookUp).flatMap((value) => tracer.flowsInto({ value, keys: [] })),
  );
  const inStatement = memoise((statement: Node) => {
    // What a branch or a callback looks up may not have run.
    const done = statement.kind === 'if' ? statement.first : unwrapped(statement);
    const isPlain = done && /^(assign|call)$/.test(done.kind);
    return isPlain ? lookUpsIn(code, done, MOST_CALLS, false) : [];
  });
  const inMiddleware = memoise((node: Node) => {
    const guard = code.classOf(node);
    const functions = guard ? code.membersOf(guard, 'canActivate') : code.functionsOf(node);
    return functions.flatMap((fn) => lookUpsIn(code, fn, MOST_CALLS, false));
  });
  return (flow, place) => {
    const entry = entryOf(flow);
    const isSame = ({ source }: Flow): boolean =>
      source?.kind === flow.source?.kind && source?.name === flow.source?.name;
    const earlier = [...flow.steps.map(({ node }) => node), place].flatMap((node) =>
      [...statementsBefore(node)]
        .filter(({ scope }) => scope === node.scope)
        .flatMap(inStatement)
        .filter((lookUp) => !isTestedAfter(code, lookUp, node)),
    );
    if (earlier.flatMap(flowsOf).some((other) => isSame(other) && entryOf(other) === entry))
      return true;
    const routes = allRoutes.filter(({ handler }) => handler === entry);
    return (
      routes.length > 0 &&
      routes.every(({ middleware }) =>
        middleware
          .flatMap(inMiddleware)
          .some((lookUp) => flowsOf(lookUp).some(isSame) || takesParameter(code, lookUp, flow)),
      )
    );
  };
}
