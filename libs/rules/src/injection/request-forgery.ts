import type { Code } from '#analysis';
import { defineRule } from '#core';
import { HOLE, type Node } from '#languages';
import { inEachLanguage, type CodeRule } from '../code-rule';
import { goFunc, tsService } from '../examples/snippets';
import { requestsOf, type RequestFacts } from '../inputs/requests';
import { isAssigned } from '../nil-safety/mentions';
import { textBefore } from './built-strings';
import { pathsInto, textTracer, violationsOf, type Path } from './paths';
import { targetsOf } from './sinks';

/** Only what comes first, or straight after the scheme, chooses the host. */
function choosesHost(code: Code, operand: Node): boolean {
  const { parent } = operand;
  if (parent?.kind === 'assign') return false;
  const isInCall = parent?.kind === 'call' && !parent.name.endsWith('f');
  if (isInCall) return operand === parent.args[0] && parent.name !== 'WriteString';
  const before = textBefore(code, operand);
  return before === undefined || before === '' || /^[\w${}]*:\/\/$/.test(before.replace(HOLE, 'x'));
}

const ROUTES_TRAFFIC = /^(Transport|(https?)?[aA]gent|dispatcher|proxy)$/;

/** As in `client.Transport = guarded`, after the client is made. */
function isReroutedLater(code: Code, clients: readonly Node[]): boolean {
  return code.named('member', ROUTES_TRAFFIC).some((setting) => {
    if (!isAssigned(setting)) return false;
    const owner = setting.first?.name === 'defaults' ? setting.first.first : setting.first;
    return owner !== undefined && code.valuesOf(owner).some((value) => clients.includes(value));
  });
}

const AFTER_HOST = /^((Raw)?(Path|Query|Fragment)|pathname|search|hash)$/;

/** Whether the value goes into a part of a parsed URL that comes after the host. */
function staysOnHost(code: Code, { steps }: Path): boolean {
  return steps.some(({ node }) => {
    const part = node.kind === 'assign' ? node.first : node.within('property');
    const url = part?.kind === 'member' ? part.first : part?.parent;
    return (
      AFTER_HOST.test(part?.name ?? '') && /^net\/url#|^(url#)?URL\b/.test(code.foreignOrigin(url))
    );
  });
}

/** A client with a dialer or an agent of its own may refuse private addresses. */
function mayFilter(code: Code, { target: { call } }: Path): boolean {
  const sent = call.name.startsWith('NewRequest')
    ? call.scope.all('call').filter(({ name }) => name === 'Do')
    : [call];
  return sent.some((each) => {
    const clients = each.receiver ? code.valuesOf(each.receiver) : [];
    const isOurs =
      /^net\/http#Client|^$/.test(code.foreignOrigin(each.receiver)) && each.receiver !== undefined;
    const isUnknown = isOurs && !clients.every(({ kind }) => kind === 'object');
    return (
      isUnknown ||
      [each, ...clients].some((node) => node.mentions(ROUTES_TRAFFIC)) ||
      isReroutedLater(code, clients)
    );
  });
}

export interface GuardFacts extends RequestFacts {
  /** The handlers that only a signed-in client reaches. */
  guardedHandlers: () => ReadonlySet<Node>;
}

/** To fetch what a signed-in user names is often a feature, as webhooks are. */
function doubtAbout({ steps, source }: Path, facts: GuardFacts): string | undefined {
  if (source.kind === 'header') return 'A proxy may set that header.';
  const handlers = facts.allRoutes.flatMap(({ handler }) =>
    handler && steps.some(({ node }) => handler.contains(node)) ? handler : [],
  );
  const guarded = facts.guardedHandlers();
  const isGuarded =
    handlers.length > 0 ? handlers.every((each) => guarded.has(each)) : guarded.size > 0;
  return isGuarded ? 'The client may have to sign in first.' : undefined;
}

export const requestForgery: CodeRule<GuardFacts> = defineRule({
  id: 'readiness/request-forgery',
  severity: 'high',
  summary: 'The server fetches a URL that a client chose.',
  why: "The client can then reach whatever the server can, such as internal services and the cloud's credentials.",
  remedy: 'Allow only known hosts, or send through a client that refuses private addresses.',
  blocks:
    'Where anyone can reach the route, and nothing limits the host. Behind a sign-in it warns.',
  examples: () =>
    inEachLanguage({
      go: {
        bad: goFunc('preview(r *http.Request)', 'send(http.Get(r.FormValue("link")))'),
        good: goFunc(
          'preview(r *http.Request)',
          'send(http.Get("https://shop.example/items/" + r.FormValue("id")))',
        ),
      },
      typescript: {
        bad: tsService("app.get('/preview', (req) => fetch(req.query.link));"),
        good: tsService(
          "app.get('/preview', (req) => fetch(`https://shop.example/items/${req.query.id}`));",
        ),
      },
      nearMiss: tsService("app.get('/rates', (req) => fetch(BANKS[req.query.bank]));"),
    }),
  needs: ['allRoutes', 'code', 'guardedHandlers', 'wide'],
  check(facts) {
    const { wide } = facts;
    const tracer = textTracer(
      requestsOf(facts),
      'url',
      (operand) => operand.parent?.first?.first === operand || choosesHost(wide, operand),
    );
    const paths = targetsOf(wide, requestsOf(facts), 'url').flatMap((target) =>
      pathsInto(tracer, target),
    );
    const open = paths.filter(
      (path) =>
        !path.isChecked &&
        path.source.kind !== 'url' &&
        !staysOnHost(wide, path) &&
        !mayFilter(wide, path),
    );
    return violationsOf(
      facts,
      open.map((path) => ({ ...path, doubt: doubtAbout(path, facts) })),
      'chooses the host that the server sends a request to.',
    );
  },
});
