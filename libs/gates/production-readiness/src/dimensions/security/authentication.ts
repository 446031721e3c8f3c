import { anyOf, defineRule } from '#core';
import { RING } from '#models';
import { flag, goFunc, goService, inEachLanguage, tsFile, tsService } from '#rules';
import { changesState, type Route } from '#system/routes';
import {
  aboutProject,
  hasGo,
  isService,
  lacks,
  RING_CONFIG,
  SERVICE,
  type Dimension,
} from '../../dimension';

const GUARD =
  /auth(?!or\b|ors\b)|^security|jwt|guard|protect|token|session|logged|permission|role|admin|api.?key|require(User|Login)/i;
const PUBLIC = anyOf(
  [
    /log-?(in|out)|sign-?(in|up|out)|register|auth|token|session|password|forgot|reset/,
    /verif|confirm|refresh|callback|hook|public|anonymous|contact|subscribe/,
    /^\/?(users?)?\/?$/,
  ],
  'i',
);

function isGuarded({ middleware }: Route): boolean {
  return middleware.some((node) =>
    GUARD.test(
      node.kind === 'object'
        ? node.children
            .filter(({ name }) => name !== 'schema')
            .map(({ text }) => text)
            .join()
        : node.text.slice(0, 200),
    ),
  );
}

export const authentication: Dimension = {
  number: 6,
  title: 'Authentication',
  category: 'security',
  applies: SERVICE,
  evidence: ({ evidenceOf }) => [['Requests are authenticated', evidenceOf('authentication')]],
  judgement: 'Whether each route asks for the right permission.',
  rules: [
    defineRule({
      id: 'readiness/no-authentication',
      severity: 'critical',

      confidence: 'inferred',
      traits: { vetoes: true, asksFor: 'authentication' },
      summary: 'A service lets any caller change data.',
      why: 'Whoever can reach the port can act as any user.',
      remedy: 'Authenticate in middleware. If a gateway does it, say so under "provided".',
      examples: () =>
        inEachLanguage({
          go: {
            bad: goService('r.Post("/orders", create)'),
            good: goService(
              'r.Use(middleware.BasicAuth("shop", users))\nr.Post("/orders", create)',
            ),
          },
          typescript: {
            bad: tsService("app.post('/orders', create);"),
            good: tsService("app.post('/orders', requireAuth, create);"),
          },
          nearMiss: tsService("app.get('/prices', list);"),
        }),
      needs: ['allRoutes', 'anchor', 'evidenceOf', 'kind'],
      check: lacks(
        'authentication',
        (facts) => isService(facts) && facts.allRoutes.some(changesState),
        'Routes change data, and no authentication was detected.',
      ),
    }),
    defineRule({
      id: 'readiness/unprotected-route',
      severity: 'high',
      confidence: 'inferred',

      traits: { asksFor: 'authentication' },
      summary: 'A route that changes data lacks the guard that most routes beside it have.',
      why: 'Where each route is guarded by itself, a forgotten one is open to all.',
      remedy: 'Add the guard. If the route is meant to be public, suppress this with the reason.',
      examples: () =>
        inEachLanguage({
          go: {
            bad: goService(
              'r.With(auth).Post("/orders", create)\nr.With(auth).Put("/orders/{id}", update)\nr.Delete("/orders/{id}", remove)',
            ),
            good: goService(
              'r.With(auth).Post("/orders", create)\nr.With(auth).Delete("/orders/{id}", remove)',
            ),
          },
          typescript: {
            bad: tsService(
              "app.post('/orders', auth, create);\napp.put('/orders/:id', auth, update);\napp.delete('/orders/:id', remove);",
            ),
            good: tsService(
              "app.post('/orders', auth, create);\napp.delete('/orders/:id', auth, remove);",
            ),
          },
          nearMiss: tsService(
            "app.post('/orders', auth, create);\napp.put('/orders/:id', auth, update);\napp.post('/login', logIn);",
          ),
        }),
      needs: ['routes', 'wide'],
      *check({ routes, wide }) {
        if (
          wide
            .named('name', 'APP_GUARD')
            .some(({ parent }) => /auth|jwt/i.test(parent?.parent?.text ?? ''))
        )
          return;
        for (const route of routes) {
          const { node, path, method, handler, middleware } = route;
          if (
            !changesState(route) ||
            isGuarded(route) ||
            PUBLIC.test(path) ||
            middleware.some(({ name }) => /public/i.test(name)) ||
            handler?.mentions(/auth|token|api_?key|signature/i)
          )
            continue;
          const beside = routes.filter(
            (other) =>
              (other.node.file === node.file &&
                other.node.path.split('.')[0] === node.path.split('.')[0]) ||
              (other.node.file === node.file && node.parent?.kind === 'decorator'),
          );
          const shared = node.file
            .all('call')
            .some(
              (call) =>
                /^([uU]se|Group|addHook)$/.test(call.name) &&
                call.args.some((arg) => arg.kind !== 'string' && GUARD.test(arg.path)),
            );
          if (!shared && beside.filter(isGuarded).length > beside.length / 2)
            yield flag(node, `${method} ${path} has no guard, unlike the routes beside it.`);
        }
      },
    }),
    defineRule({
      id: 'readiness/unverified-jwt',
      severity: 'critical',
      confidence: 'inferred',
      summary: 'A JWT is read without a check of its signature or its expiry.',
      why: 'Anyone can write a token that says anything.',
      remedy: 'Verify the token, and take the claims from the result.',
      examples: () =>
        inEachLanguage({
          go: {
            bad: goFunc(
              'claims(text string)',
              'use(jwt.NewParser().ParseUnverified(text, jwt.MapClaims{}))',
            ),
            good: goFunc('claims(text string)', 'use(jwt.Parse(text, keyFor))'),
          },
          typescript: {
            bad: tsFile('export const claims = (text) => jwt.decode(text);'),
            good: tsFile('export const claims = (text) => jwt.verify(text, key);'),
          },
          nearMiss: tsFile(
            'export const claims = (text) => jwt.verify(text, keyFor(jwt.decode(text).iss));',
          ),
        }),
      needs: ['code', 'options', 'runsOnServer', 'wide'],
      *check({ code, options, runsOnServer, wide }) {
        // Reading a token that other code has verified is common, and cannot be told apart here.
        const verified =
          wide.uses(
            /^jsonwebtoken#verify|^jose#jwtVerify|jwt(-go)?#Parse(WithClaims)?$|^(passport|express)-jwt#/,
          ).length > 0 ||
          (options.profile === 'ring' && wide.uses(RING.auth).length > 0);
        for (const call of [
          ...code.named('call', 'ParseUnverified'),
          ...code.callsTo(/^(jsonwebtoken#decode|jose#decodeJwt|jwt-decode#(jwtDecode)?)$/),
        ]) {
          if (runsOnServer(call) && !call.scope.calls(/^(verify|jwtVerify|Parse|ParseWithClaims)$/))
            yield flag(
              call,
              "The token's signature is not checked here.",
              verified ? { severity: 'low' } : {},
            );
        }
        for (const node of code.named('property', 'ignoreExpiration')) {
          if (node.last?.name === 'true')
            yield flag(node, 'Expired tokens are accepted.', { severity: 'high' });
        }
      },
    }),
    defineRule({
      id: 'readiness/ring-no-lib-auth',
      severity: 'critical',
      confidence: 'inferred',

      traits: { vetoes: true, ring: true, asksFor: 'authentication' },
      summary: 'A Go service does not use lib-auth.',
      why: 'The Ring standards check every permission through it.',
      remedy: 'Authorise routes with github.com/LerianStudio/lib-auth.',
      examples: () =>
        inEachLanguage({
          go: {
            bad: { ...RING_CONFIG, ...goService() },
            good: {
              ...RING_CONFIG,
              ...goService(),
              'auth.go':
                'package main\n\nimport "github.com/LerianStudio/lib-auth/v2/auth/middleware"\n\nvar auth = middleware.NewAuthClient(address, true, nil)\n',
            },
          },
          nearMiss: goService(),
        }),
      needs: ['anchor', 'code', 'kind', 'wide'],
      check: (facts) =>
        isService(facts) && hasGo(facts) && facts.wide.uses(RING.auth).length === 0
          ? [aboutProject(facts, 'No use of lib-auth was detected.')]
          : [],
    }),
  ],
};
