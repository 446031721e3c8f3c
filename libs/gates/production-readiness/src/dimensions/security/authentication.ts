import { defineRule, unique } from '#core';
import { DECODES_JWT, RING, VERIFIES_JWT } from '#models';
import { flag, goFunc, goService, inEachLanguage, OPTIONAL, tsFile, tsService } from '#rules';
import { changesState } from '#system/routes';
import { unreadMiddleware } from '../../capabilities/authentication';
import {
  aboutProject,
  hasGo,
  isService,
  lacks,
  RING_CONFIG,
  SERVICE,
  unlessUnread,
  type Dimension,
} from '../../dimension';
import { trustsCaller, verifiesToken } from './decoded-tokens';
import { openAmongGuarded } from './open-routes';

export const authentication: Dimension = {
  number: 6,
  title: 'Authentication',
  category: 'security',
  applies: unlessUnread(
    SERVICE,
    'authentication',
    unreadMiddleware,
    'Some middleware could not be read, and it may authenticate.',
  ),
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
            good: tsService(
              "const signedIn = (req, res, next) => (req.session.user ? next() : res.sendStatus(401));\napp.post('/orders', signedIn, create);",
            ),
          },
          nearMiss: tsService("app.get('/prices', list);"),
        }),
      needs: ['allRoutes', 'anchor', 'evidenceOf', 'kind', 'wide'],
      check: lacks(
        'authentication',
        (facts) =>
          isService(facts) &&
          facts.allRoutes.some(changesState) &&
          !facts.evidenceOf('authentication') &&
          !unreadMiddleware(facts),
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
      check: ({ routes, wide }) =>
        openAmongGuarded(wide, routes).map(({ node, method, fullPath }) =>
          flag(node, `${method} ${fullPath} has no guard, unlike the routes beside it.`),
        ),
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
      needs: ['allRoutes', 'code', 'kind', 'options', 'runsOnServer', 'wide'],
      *check({ allRoutes, code, kind, options, runsOnServer, wide }) {
        const verified =
          wide.uses(VERIFIES_JWT).length > 0 ||
          (options.profile === 'ring' && wide.uses(RING.auth).length > 0);
        for (const call of unique([
          ...code.named('call', 'ParseUnverified'),
          ...code.callsTo(DECODES_JWT),
        ])) {
          if (!runsOnServer(call) || verifiesToken(code, call.scope)) continue;
          // It is common to read a token that other code has verified, or that its issuer has just sent.
          const isTrusted =
            trustsCaller(wide, allRoutes, call) ||
            // A front end reads it to choose a page, and the API behind it verifies it.
            (!verified && kind !== 'front end' && !unreadMiddleware({ allRoutes, wide }));
          yield flag(
            call,
            "The token's signature is not checked here.",
            isTrusted ? {} : { ...OPTIONAL, ...(verified && { severity: 'low' }) },
          );
        }
        for (const node of code.named('property', 'ignoreExpiration')) {
          const isOfJwt = node.file.imports.some(({ module }) => /jwt|jsonwebtoken/.test(module));
          if (isOfJwt && node.last?.name === 'true')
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
