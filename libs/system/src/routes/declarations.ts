import { endOfChain, HOLE, isStatement, type Node } from '#languages';
import { REGISTERS_ROUTE, type Framework } from '#models';
import { outboundCalls } from '#rules';
import { pathText } from './path-text';
import type { Reading } from './reading';
import { isList, siteOf, type Frames } from './sites';

/** A route as it is written, before its router is known. */
export interface Written {
  node: Node;
  framework: Framework;
  /** The expression for its router. */
  on?: Node | undefined;
  frames?: Frames;
  /** Expressions, or the names of methods. None means any. */
  methods: readonly (Node | string)[];
  /** Where it has several, they follow each other. */
  path: readonly Node[];
  handler?: Node | undefined;
  own: readonly Node[];
  constraints?: string;
}

const VERB = /^(GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS)$/;
const PATH = /^([A-Z]+ +)?((\$\{\})?\/.*|:.*|\*|)$/;

export function writtenRoutes(reading: Reading): Written[] {
  const { code, frameworks } = reading;
  const clients = new Set(outboundCalls(code));
  const named = fromNamedMethods(reading);
  const taken = new Set(named.map(({ node }) => node));
  const calls = new Set(
    frameworks.flatMap(({ verbs }) => (verbs ? code.named('call', verbs) : [])),
  );
  return [
    ...[...calls]
      .filter((call) => !clients.has(call) && !taken.has(call))
      .flatMap((call) => fromVerb(reading, call)),
    ...named,
    ...fromObjects(reading),
  ];
}

/** The calls before and after one in `a().b().c()`. */
function chainOf(call: Node): Node[] {
  const chain: Node[] = [];
  for (let link: Node | undefined = endOfChain(call); link?.kind === 'call'; link = link.receiver)
    chain.push(link);
  return chain;
}

/** `router.get(path, ...handlers)` and `router.route(path).get(...handlers)`. */
function fromVerb(reading: Reading, call: Node): Written[] {
  const { code } = reading;
  const chain = chainOf(call);
  const taking = (step: string): Node[] =>
    chain.filter((link) => link !== call && reading.stepOf(link) === step);
  const held = call.receiver && code.valueOf(call.receiver);
  const [shared] = [...taking('path'), ...(held && reading.stepOf(held) === 'path' ? [held] : [])];
  const hasOwnPath = !shared || (call.args.length > 1 && call.args[0]?.kind === 'string');
  // A route may be given a name before its path.
  const skipped =
    call.args[0]?.kind === 'string' && call.args[1]?.kind === 'string' && call.args.length > 2
      ? 1
      : 0;
  const [path, ...handlers] = hasOwnPath
    ? call.args.slice(skipped)
    : [shared.args[0], ...call.args];
  const last = handlers.at(-1);
  if (
    !call.receiver ||
    !path ||
    !last ||
    /^(string|template|number)$/.test(last.kind) ||
    last.name === 'nil'
  )
    return [];
  const framework = reading.frameworkOf(call);
  if (
    !framework?.verbs?.test(call.name) ||
    (last.kind === 'object' && !last.get('handler') && !last.declared)
  )
    return [];
  if (!reading.provenFramework(call) && !looksLikeRoute(reading, call, path, last)) return [];

  const handler = framework.routing?.handlerFirst ? handlers[0] : last;
  const verb = call.name.replace(/^del$/, 'delete').toUpperCase();
  const constraints = [
    ...[...chain, ...(held ? chainOf(held) : [])]
      .filter((link) => reading.stepOf(link) === 'constraint')
      .flatMap(({ args }) => args),
    code.option(call, /^(constraints|version)$/),
  ];
  return [
    {
      node: call,
      framework,
      on: hasOwnPath ? call.receiver : shared.receiver,
      methods: VERB.test(verb) ? [verb] : taking('methods').flatMap(({ args }) => args),
      path: [path],
      handler,
      own: handlers.flatMap((each) => (each && each !== handler ? each : [])),
      constraints: constraints.map((each) => each?.text ?? '').join(''),
    },
  ];
}

/** With no origin to tell, a client is given data and its answer is used. A router is given a function. */
function looksLikeRoute({ code }: Reading, call: Node, path: Node, last: Node): boolean {
  if (!PATH.test(pathText(code, path)) || call.parent?.name === 'await') return false;
  const end = endOfChain(call);
  if (/^(then|catch|subscribe|pipe)$/.test(end.name)) return false;
  return isStatement(end) || last.kind === 'function' || code.functionsOf(last).length > 0;
}

/** `router.add("GET", "/x", handler)`, also on a router that has no declaration here. */
function fromNamedMethods(reading: Reading): Written[] {
  const { code, frameworks } = reading;
  const names = [
    ...code.named('member', /^Method(Get|Post|Put|Patch|Delete|Head|Options)$/),
    ...code.named('string', /^(GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS)(,[A-Z]+)*$/),
  ];
  const firsts = new Set(
    names.flatMap((name) => (name.parent && isList(name.parent) ? name.parent : name)),
  );
  return [...firsts].flatMap((method) => {
    const call = method.parent;
    if (
      call?.kind !== 'call' ||
      call.args[0] !== method ||
      !/handle|route|^(add|to|on|match|method(func)?)$/i.test(call.name)
    )
      return [];
    const proven = reading.provenFramework(call);
    const found = call.args.findIndex((arg) =>
      pathText(code, arg).replace(HOLE, '').startsWith('/'),
    );
    const at = found < 0 && proven ? 1 : found;
    const handlers = at < 0 ? [] : call.args.slice(at + 1);
    const framework = proven ?? frameworks.find(({ verbs }) => verbs) ?? frameworks[0];
    const handler = proven && !proven.routing?.handlerFirst ? handlers.at(-1) : handlers[0];
    if (!handler || !framework) return [];
    const own = handlers.filter((each) => each !== handler);
    return [
      {
        node: call,
        framework,
        on: call.receiver,
        methods: [method],
        path: call.args.slice(1, at + 1),
        handler,
        own,
      },
    ];
  });
}

/** Objects that hold a method and a path: on their own as in a table, or given to a call with a router and a handler. */
function fromObjects(reading: Reading): Written[] {
  const { code, sites, frameworks } = reading;
  const describe = (object: Node, framework: Framework | undefined): Written[] => {
    const [method, path] = [object.get(/^method$/i), object.get(/^(url|path|pattern)$/i)];
    if (!method || !path || !framework) return [];
    const own = object.children.filter(({ name }) =>
      /^(preHandler|onRequest|preValidation|middlewares?|security)$/i.test(name),
    );
    const constraints = object.get('constraints')?.text ?? '';
    return [
      {
        node: object,
        framework,
        methods: [method],
        path: [path],
        handler: object.get(/^handler(Func)?$/i),
        own,
        constraints,
      },
    ];
  };
  const registering = code.callsTo(REGISTERS_ROUTE);
  const given = [...reading.callsThat('described'), ...registering].flatMap((call) => {
    const [on, description, ...rest] = registering.includes(call)
      ? call.args
      : [call.receiver, ...call.args];
    const framework = reading.provenFramework(call) ?? reading.frameworkOf(call) ?? frameworks[0];
    return (description ? sites.sources(siteOf(description)) : []).flatMap(({ node, frames }) =>
      describe(
        node.kind === 'call' && node.args[0] ? code.valueOf(node.args[0]) : node,
        framework,
      ).map((route) => ({
        ...route,
        on,
        frames,
        handler: route.handler ?? rest[0],
      })),
    );
  });
  const seen = new Set(given.map(({ node }) => node));
  const alone = code
    .named('property', /^method$/i)
    .flatMap(({ parent }) =>
      parent && !seen.has(parent) && parent.get(/^(handler(Func)?|responses|OperationID)$/i)
        ? parent
        : [],
    )
    .flatMap((object) => describe(object, frameworks.find(({ verbs }) => verbs) ?? frameworks[0]))
    .filter(({ path }) => pathText(code, path[0]).startsWith('/'));
  return [...given, ...alone];
}
