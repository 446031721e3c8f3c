import { anyOf, anyWord, defineRule } from '#core';
import type { Node } from '#languages';
import { flag, goService, inEachLanguage, OPTIONAL, tsService } from '#rules';
import { appliesIf, isDeployed, type Dimension } from '../../dimension';

const NODE_POOL = anyWord(`pg#Pool ioredis#(Redis)? redis#createClient
  @prisma/client#PrismaClient mongodb#MongoClient mysql2?(/promise)?#createPool`);
const OPENS_POOL = anyOf([
  /^database\/sql#Open$|sqlx#(Must)?(Open|Connect)$|^gorm\.io\/gorm#Open$|pgxpool#New/,
  /go-redis.*#NewClient$/,
  new RegExp(`^${NODE_POOL}$`),
]);

/** Whether a function runs a few statements on it and lets it go, so that it never has a second user. */
function isUsedOnce({ parent, scope }: Node): boolean {
  const holder = parent?.kind === 'assign' && parent.name !== '=' ? parent.first : undefined;
  if (holder?.kind !== 'name' || scope.kind !== 'function') return false;
  const uses = scope.all('name').filter((use) => use.name === holder.name && use !== holder);
  const calls = scope.all('call').filter((call) => call.receiver && uses.includes(call.receiver));
  return (
    calls.length === uses.length &&
    calls.every((call) => call.scope === scope) &&
    calls.some(({ name }) => /^(Exec|Query)/.test(name))
  );
}

export const connections: Dimension = {
  number: 14,
  title: 'Connections',
  category: 'operations',
  applies: appliesIf(
    ({ code }) => code.uses(OPENS_POOL).length > 0,
    'It opens no pool of connections itself.',
  ),
  evidence: ({ wide }) => [
    [
      'The pool has limits',
      wide.named('call', 'SetMaxOpenConns')[0] ??
        wide.named(
          'property',
          /^(connectionTimeoutMillis|connectionLimit|PoolSize|MaxConns)$/,
        )[0] ??
        wide.named('member', 'MaxConns')[0],
    ],
  ],
  judgement: "Whether the pools of all replicas together fit the database's own limit.",
  rules: [
    defineRule({
      id: 'readiness/unbounded-pool',
      severity: 'high',
      confidence: 'inferred',
      summary:
        'A pool has no limit on its size (database/sql), or on the wait for a connection (pg).',
      why: 'Under load it exhausts the database, or requests queue for ever.',
      remedy: 'Call SetMaxOpenConns, or set connectionTimeoutMillis.',
      examples: () =>
        inEachLanguage({
          go: {
            bad: goService('db, _ := sql.Open("pgx", url)'),
            good: goService('db, _ := sql.Open("pgx", url)\ndb.SetMaxOpenConns(20)'),
          },
          typescript: {
            bad: tsService('const db = new Pool({ host });'),
            good: tsService('const db = new Pool({ host, connectionTimeoutMillis: 2000 });'),
          },
          nearMiss: tsService('const db = new Pool(settings.database);'),
        }),
      needs: ['code', 'kind', 'wide'],
      *check(facts) {
        const { code, wide } = facts;
        if (!isDeployed(facts)) return;
        // A function that opens one pool for each dialect needs one limit.
        const warned = new Set<Node>();
        for (const call of code.callsTo(OPENS_POOL)) {
          const callee = code.callee(call);
          if (
            /^database\/sql#|\/(sqlx|gorm)#/.test(callee) &&
            wide.named('call', 'SetMaxOpenConns').length === 0 &&
            !/sqlite|migrat/i.test(call.text + call.file.path)
          ) {
            const isBrief = isUsedOnce(call);
            yield flag(
              call,
              'This pool can open any number of connections.',
              isBrief || warned.has(call.scope) ? OPTIONAL : {},
            );
            if (!isBrief) warned.add(call.scope);
          }
          if (
            callee === 'pg#Pool' &&
            !code.option(call, 'connectionTimeoutMillis') &&
            !code.hasUnknownOptions(call)
          )
            yield flag(call, 'This pool waits for a connection without end.', {
              severity: 'medium',
            });
        }
      },
    }),
    defineRule({
      id: 'readiness/connection-per-request',
      severity: 'high',
      summary: 'A route handler opens a pool or a client of its own.',
      why: 'Each request pays for new connections, and a burst exhausts the server.',
      remedy: 'Open it once at start-up, and share it.',
      confidence: 'inferred',
      examples: () =>
        inEachLanguage({
          go: {
            bad: goService(
              'r.Get("/orders", func(w http.ResponseWriter, _ *http.Request) {\n  list(sql.Open("pgx", url))\n})',
            ),
            good: goService('db, _ := sql.Open("pgx", url)\nr.Get("/orders", list(db))'),
          },
          typescript: {
            bad: tsService("app.get('/orders', () => list(new Pool()));"),
            good: tsService("const db = new Pool();\napp.get('/orders', () => list(db));"),
          },
          nearMiss: tsService("app.get('/orders', () => list(new Map()));"),
        }),
      needs: ['code', 'routes'],
      check: ({ code, routes }) =>
        code
          .callsTo(OPENS_POOL)
          .filter((call) => routes.some(({ handler }) => handler?.contains(call)))
          .map((call) => flag(call, 'This runs for every request.')),
    }),
  ],
};
