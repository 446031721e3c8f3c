import { count, defineRule, unique, type Example } from '#core';
import { locationOf } from '#languages';
import { flag, goService, inEachLanguage, isSql, OPTIONAL, tsService } from '#rules';
import { isBusinessRoute } from '#system/routes';
import { aboutProject, isService, RING_CONFIG, ROUTES, type Dimension } from '../../dimension';
import { duplicateRoutes } from './duplicate-routes';

export const routeOrganization: Dimension = {
  number: 3,
  title: 'Route organization',
  category: 'structure',
  applies: ROUTES,
  evidence: ({ routes }) => [[`It declares ${count(routes.length, 'route')}`, routes[0]?.node]],
  rules: [
    defineRule({
      id: 'readiness/duplicate-route',
      severity: 'medium',
      confidence: 'inferred',
      summary: 'One server declares the same method and path twice.',
      why: 'Only one of the handlers answers, and which one depends on the framework.',
      remedy: 'Remove one, or give it a path of its own.',
      examples: () =>
        inEachLanguage({
          go: {
            bad: goService('r.Get("/orders", list)\nr.Get("/orders", search)'),
            good: goService('r.Get("/orders", list)\nr.Post("/orders", create)'),
          },
          typescript: {
            bad: tsService("app.get('/orders', list);\napp.get('/orders', search);"),
            good: tsService("app.get('/orders', list);\napp.post('/orders', create);"),
          },
          nearMiss: tsService("orders.get('/', list);\nusers.get('/', list);"),
        }),
      needs: ['routes', 'wide'],
      check: ({ routes, wide }) =>
        duplicateRoutes(wide, routes).map(([{ node, method, fullPath }, first]) =>
          flag(node, `${method} ${fullPath} is already declared.`, {
            related: [{ ...locationOf(first.node), message: 'It is first declared here.' }],
            // HEAD and OPTIONS are often listed out of habit, beside the method that the route is for.
            ...(/^(HEAD|OPTIONS)$/.test(method) &&
              routes.some((other) => other.node === node && other.method !== method) &&
              OPTIONAL),
          }),
        ),
    }),
    defineRule({
      id: 'readiness/sql-in-handler',
      severity: 'low',
      standing: 'optional',
      summary: 'A route handler holds SQL.',
      why: 'The query cannot be reused or tested without HTTP.',
      remedy: 'Move it behind a repository or a service.',
      examples: () =>
        inEachLanguage({
          go: {
            bad: goService(
              'r.Get("/orders", func(w http.ResponseWriter, _ *http.Request) {\n  send(db.Query("SELECT id FROM orders"))\n})',
            ),
            good: goService(
              'r.Get("/orders", func(w http.ResponseWriter, _ *http.Request) {\n  send(orders.List())\n})',
            ),
          },
          typescript: {
            bad: tsService("app.get('/orders', () => db.query('SELECT id FROM orders'));"),
            good: tsService("app.get('/orders', () => orders.list());"),
          },
          nearMiss: tsService("app.get('/ready', () => db.query('SELECT 1 FROM orders'));"),
        }),
      needs: ['routes'],
      check: ({ routes }) =>
        unique(
          routes
            .filter(isBusinessRoute)
            .flatMap(({ handler }) => handler?.all('string').find(({ name }) => isSql(name)) ?? []),
        ).map((node) => flag(node, 'This handler queries the database itself.')),
    }),
    defineRule({
      id: 'readiness/ring-no-hexagonal-layout',
      severity: 'critical',
      confidence: 'inferred',

      traits: { vetoes: true, ring: true },
      summary: 'A service has no adapters folder beside a domain or services folder.',
      why: 'The Ring standards keep business logic apart from transport and storage.',
      remedy:
        'Move handlers and repositories under adapters/, and logic under services/ or domain/.',
      examples: () => {
        const layers = (folder: string): Example => ({
          [`${folder}/adapters/http.${folder === 'src' ? 'ts' : 'go'}`]:
            folder === 'src' ? 'export {};\n' : 'package adapters\n',
          [`${folder}/domain/order.${folder === 'src' ? 'ts' : 'go'}`]:
            folder === 'src' ? 'export {};\n' : 'package domain\n',
        });
        return inEachLanguage({
          go: {
            bad: { ...RING_CONFIG, ...goService() },
            good: { ...RING_CONFIG, ...goService(), ...layers('internal') },
          },
          typescript: {
            bad: { ...RING_CONFIG, ...tsService() },
            good: { ...RING_CONFIG, ...tsService(), ...layers('src') },
          },
          nearMiss: goService(),
        });
      },
      needs: ['anchor', 'code', 'kind'],
      *check(facts) {
        const has = (folder: RegExp): boolean =>
          facts.code.files.some(({ path }) => folder.test(path));
        if (isService(facts) && !(has(/\badapters\//) && has(/\b(domain|services)\//)))
          yield aboutProject(facts, 'No hexagonal layout was detected.');
      },
    }),
  ],
};
