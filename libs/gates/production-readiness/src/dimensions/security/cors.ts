import { conditionsAt, type Code } from '#analysis';
import { defineRule, memoise } from '#core';
import { nameOfFunction, type Node } from '#languages';
import { FRAMEWORKS } from '#models';
import {
  flag,
  goService,
  HOUSE,
  inEachLanguage,
  INFERRED,
  OPTIONAL,
  requestsOf,
  textTracer,
  tsService,
  type RequestFacts,
  type Requests,
} from '#rules';
import { headersSet } from '../../capabilities/responses';
import { SERVICE, type Dimension } from '../../dimension';
import type { ReadinessFacts } from '../../readiness-facts';
import { DISTRIBUTION, isDistributed } from '../../project/distribution';

const ORIGINS = /^(origin|Allow(ed)?Origins|AllowAllOrigins|(Unsafe)?Allow(ed)?Origin\w*Func)$/;
const ECHOED = "The request's own origin is sent back unchecked.";
const WILDCARD = /^(https?:\/\/)?\*$/;

function admitsAll(code: Code, written: Node | undefined): boolean {
  const value = written && code.valueOf(written);
  if (!value) return false;
  if (value.kind === 'string')
    return value.name.split(/(?:(?<!\s)\s+)?,\s*/).some((origin) => WILDCARD.test(origin));
  if (value.kind === 'array' || value.kind === 'object')
    return value.children.some((item) => admitsAll(code, item));
  if (value.kind === 'binary')
    return /^(\|\||\?\?)$/.test(value.name) && admitsAll(code, value.last);
  if (value.kind !== 'function')
    return value.name === 'true' || /^\/\^?\.[*+]\$?\/$/.test(value.text);
  // A callback with no test in it says yes to everyone, or echoes the origin.
  const decides = (['if', 'choice', 'binary', 'switch', 'index'] as const).some(
    (kind) => value.all(kind).length > 0,
  );
  return (
    !decides &&
    value.all('call').every(({ name }) => /^(cb|callback|done|get)$/.test(name)) &&
    value.mentions(/^(true|origin|get)$/)
  );
}

/** The options of a middleware that is called, registered as a plugin, or loaded by its folder. */
function optionsOf(code: Code, use: Node): readonly Node[] {
  if (use.kind === 'call' && use.name !== 'require' && use.name !== 'import') return use.args;
  if (use.parent?.kind === 'call') return use.parent.args.slice(1);
  return use.file
    .all('assign')
    .filter(({ first }) => first?.name === 'autoConfig')
    .flatMap(({ last }) => last ?? [])
    .map((node) => code.valueOf(node));
}

function corsUses({ code }: Pick<ReadinessFacts, 'code'>): { use: Node; openByDefault: boolean }[] {
  return FRAMEWORKS.flatMap(({ cors }) => cors).flatMap(({ from, openByDefault }) =>
    code.uses(from).map((use) => ({ use, openByDefault })),
  );
}

function* openings(facts: RequestFacts): Iterable<[Node, string]> {
  const { code } = facts;
  for (const { use, openByDefault } of corsUses(facts)) {
    const options = optionsOf(code, use).map((option) => code.valueOf(option));
    // gorilla takes each option as a call.
    const origins = options.flatMap((option) =>
      option.kind === 'call' && /^AllowedOrigin/.test(option.name)
        ? option.args
        : option.children
            .filter(({ kind, name }) => kind === 'property' && ORIGINS.test(name))
            .flatMap(({ last }) => last ?? []),
    );
    const readable = options.every(
      ({ kind, name, children }) =>
        (kind === 'object' && !children.some((child) => child.name === '...')) ||
        /^(Allow|Exposed|MaxAge)/.test(name),
    );
    const setLater = use.scope
      .all('assign')
      .some(({ first }) => first?.kind === 'member' && ORIGINS.test(first.name));
    const open = origins.find((origin) => admitsAll(code, origin));
    if (open) yield [code.files.includes(open.file) ? open : use, 'Every origin is allowed.'];
    else if (openByDefault && readable && origins.length === 0 && !setLater)
      yield [use, 'No origin is named, so the middleware allows them all.'];
  }
  for (const node of code.named('assign', '=')) {
    if (
      /^Allow(ed|All)?Origin(s|\w*Func)$/.test(node.first?.name ?? '') &&
      admitsAll(code, node.last)
    )
      yield [node, 'Every origin is allowed.'];
  }
  for (const call of code.callsTo(/^@nestjs\/core#NestFactory\.create$/)) {
    const cors = code.option(call, 'cors');
    if (
      cors &&
      (cors.name === 'true' ||
        (cors.kind === 'object' && (!cors.get('origin') || admitsAll(code, cors.get('origin')))))
    )
      yield [cors, 'Every origin is allowed.'];
  }
  for (const { node, value } of headersSet(code, /^access-control-allow-origin$/i)) {
    if (admitsAll(code, value)) yield [node, 'Every origin is allowed.'];
    else if (isEchoed(facts, value)) yield [node, ECHOED];
  }
}

const tracerOf = memoise((requests: Requests) => textTracer(requests, 'url'));

function isEchoed(facts: Omit<RequestFacts, 'code'>, value: Node | undefined): boolean {
  const flows = value ? tracerOf(requestsOf(facts)).flowsInto({ value, keys: [] }) : [];
  return flows.some(
    ({ source, isChecked }) =>
      source?.kind === 'header' && /^origin$/i.test(source.name) && !isChecked,
  );
}

const CREDENTIALS = /^(credentials|AllowCredentials)$/;

/** The credentials option of the settings that an origin is in: written, spread or assigned. */
function credentialsBeside(code: Code, origin: Node): Node | undefined {
  const holder = origin.kind === 'assign' ? origin.first?.first : undefined;
  const assigned =
    holder &&
    origin.scope
      .all('assign')
      .findLast(({ first }) => first?.first?.path === holder.path && CREDENTIALS.test(first.name));
  const options = holder ? code.valueOf(holder) : origin.closest('object');
  const spread = options?.children.flatMap(({ name, first }) =>
    name === '...' && first ? (code.valueOf(first).get(CREDENTIALS) ?? []) : [],
  );
  return assigned?.last ?? options?.get(CREDENTIALS) ?? spread?.at(-1);
}

/** Browsers send no cookies where the answer is `*`, so only an origin that is sent back exposes a session. */
function exposesSessions(code: Code, node: Node, message: string): boolean {
  const isAssignedTest = node.kind === 'assign' && node.first?.name.endsWith('Func') === true;
  const value = code.valueOf(node);
  const reflects =
    message === ECHOED ||
    isAssignedTest ||
    value.kind === 'function' ||
    value.kind === 'regex' ||
    value.name === 'true';
  const switchedOn = credentialsBeside(code, node);
  const byHeader = headersSet(code, /^access-control-allow-credentials$/i).some(
    (header) => header.node.scope === node.scope,
  );
  return (
    reflects && (byHeader || (switchedOn !== undefined && code.valueOf(switchedOn).name === 'true'))
  );
}

/** Whether it is middleware or a server's own handler. What a file's top level sets is shared too. */
function servesEveryRequest(scope: Node): boolean {
  return (
    scope.kind === 'file' ||
    scope.mentions(/^([nN]ext|ServeHTTP)$/) ||
    /^([uU]se|addHook|createServer)$/.test(scope.parent?.name ?? '') ||
    /cors|middleware|^ServeHTTP$/i.test(nameOfFunction(scope))
  );
}

/** Whether it may apply only in development, or to a public part of the API. */
function mayBeLimited(
  facts: Pick<ReadinessFacts, 'routes'> & RequestFacts,
  node: Node,
  isEcho: boolean,
): boolean {
  const { code, routes } = facts;
  // To ask whether there is an origin, or which method it is, limits nothing.
  const limits = (test: Node): boolean =>
    ![test, ...test.children].some((part) => isEchoed(facts, part) || /^method$/i.test(part.name));
  const isConditional = conditionsAt(node).some(
    (each) =>
      each.test.scope === node.scope && each.test.parent?.contains(node) && limits(each.test),
  );
  if (isEcho) return isConditional;
  const isMountedBelowRoot = (call: Node): boolean =>
    call.name === 'use' && call.contains(node) && /^\/\w/.test(code.stringOf(call.args[0]) ?? '');
  const isHeader = /access.?control.?allow.?origin/i.test(node.text);
  const isOneResponse = isHeader && !servesEveryRequest(node.scope);
  return (
    isOneResponse ||
    node.kind === 'binary' ||
    isConditional ||
    node.scope.all('call').some(isMountedBelowRoot) ||
    routes.some((route) => route.node.contains(node) || route.handler?.contains(node))
  );
}

export const cors: Dimension = {
  number: 44,
  title: 'CORS',
  category: 'security',
  applies: SERVICE,
  evidence: (facts) => [['CORS is configured', corsUses(facts)[0]?.use]],
  judgement: 'Which origins the production settings allow.',
  rules: [
    defineRule({
      id: 'readiness/open-cors',
      severity: 'critical',
      summary: 'CORS allows every origin, by a wildcard, by echo or by the default of a library.',
      why: "Any web page can then call the service from a visitor's browser, and read the answer.",
      remedy: 'List the origins. If the API is public by design, suppress this with the reason.',
      examples: () =>
        inEachLanguage({
          go: {
            bad: goService('r.Use(cors.Handler(cors.Options{AllowedOrigins: []string{"*"}}))'),
            good: goService('r.Use(cors.Handler(cors.Options{AllowedOrigins: origins}))'),
          },
          typescript: {
            bad: tsService('app.use(cors());'),
            good: tsService("app.use(cors({ origin: 'https://shop.example' }));"),
          },
          nearMiss: tsService('app.use(cors(settings.cors));'),
        }),
      blocks:
        'Where any origin is sent back with credentials allowed. A plain wildcard is a house rule.',
      needs: [...DISTRIBUTION, 'allRoutes', 'code', 'routes', 'wide'],
      *check(facts) {
        for (const [node, message] of new Map(openings(facts))) {
          const isLimited = mayBeLimited(facts, node, message === ECHOED);
          // Software for others to run cannot know the origins of its callers.
          const withoutSessions = isDistributed(facts) ? OPTIONAL : HOUSE;
          const standing = isLimited
            ? OPTIONAL
            : exposesSessions(facts.code, node, message)
              ? {}
              : withoutSessions;
          yield flag(node, message, { ...standing, ...(isLimited && INFERRED) });
        }
      },
    }),
  ],
};
