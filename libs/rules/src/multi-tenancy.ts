import type { Code } from '#analysis';
import { defineRule } from '#core';
import type { Node } from '#languages';
import type { Setting } from '#readers/delivery';
import { flag, inEachLanguage, OPTIONAL, type CodeRule } from './code-rule';
import { cacheCalls } from './database';
import { goFunc, tsFile } from './examples/snippets';
import { inputsIn } from './inputs/origin-flow';
import { requestsOf, type RequestFacts } from './inputs/requests';

export interface TenantFacts extends RequestFacts {
  multiTenant: boolean;
}

const SWITCH = /^MULTI_?TENAN/;
const TENANT = /^(x-)?tenant[-_]?id$/i;

export function isMultiTenant(code: Code, settings: readonly Setting[]): boolean {
  return (
    settings.some(({ key }) => SWITCH.test(key)) ||
    code.named('string', /(^|env:")MULTI_?TENAN/).length + code.named('member', SWITCH).length > 0
  );
}

/** It refuses whoever lacks a key that is fixed beforehand: it looks nobody up, and records no caller. */
function checksSharedKey(code: Code, guard: Node): boolean {
  const refuses =
    guard.all('number').some(({ text }) => text === '401') ||
    guard.mentions(/^StatusUnauthorized$/);
  const records =
    guard.all('assign').some(({ first }) => first?.kind === 'member') ||
    guard.calls(/^([sS]et|WithValue|Locals)$/);
  const looksUp = guard
    .all('call')
    .some(
      (call) =>
        code.calleesOf(call).length > 0 ||
        call.parent?.name === 'await' ||
        /verify|parse|decode/i.test(call.name),
    );
  const comparesHeader =
    guard.mentions(/^([hH]eaders?|GetHeader)$/) &&
    (guard.calls(/^(has|includes|Contains|timingSafeEqual|ConstantTimeCompare)$/) ||
      guard
        .all('binary')
        .some(
          ({ name, children }) =>
            /^[!=]==?$/.test(name) &&
            children.every(
              ({ kind, name: side }) => kind !== 'string' && !/^(nil|null|undefined)$/.test(side),
            ),
        ));
  return refuses && comparesHeader && !records && !looksUp;
}

/** The holder of a shared key belongs to no tenant, and so has to name one. */
function isForOperators(facts: RequestFacts, { scope }: Node): boolean {
  const { wide } = facts;
  const requests = requestsOf(facts);
  let fn: Node | undefined = scope;
  while (fn && requests.routesAt(fn).length === 0) fn = fn.parent?.closest('function');
  const all = fn ? requests.routesAt(fn) : [];
  // A hook that reads a path's parameter finds it only on the routes that have one.
  const naming = scope.mentions(/^params$/) ? all.filter(({ path }) => /tenant/i.test(path)) : [];
  const routes = naming.length > 0 ? naming : all;
  return (
    routes.length > 0 &&
    routes.every(({ middleware }) =>
      middleware
        .flatMap((each) => wide.functionsOf(each))
        .some((guard) => checksSharedKey(wide, guard)),
    )
  );
}

const SWITCHED_ON = { '.env.example': 'MULTI_TENANT_ENABLED=true\n' };

export const tenantFromRequest: CodeRule<TenantFacts> = defineRule({
  id: 'readiness/tenant-from-request',
  severity: 'critical',
  confidence: 'inferred',
  summary: 'The tenant is taken from what the client sends.',
  why: 'A client can name another tenant, and get its data.',
  remedy: 'Take the tenant from the verified token.',
  examples: () =>
    inEachLanguage({
      go: {
        bad: {
          ...SWITCHED_ON,
          ...goFunc('tenant(r *http.Request) string', 'return r.Header.Get("X-Tenant-ID")'),
        },
        good: {
          ...SWITCHED_ON,
          ...goFunc('tenant(r *http.Request) string', 'return claimsOf(r).TenantID'),
        },
      },
      typescript: {
        bad: { ...SWITCHED_ON, ...tsFile('export const tenant = (req) => req.query.tenantId;') },
        good: { ...SWITCHED_ON, ...tsFile('export const tenant = (req) => req.user.tenantId;') },
      },
      nearMiss: tsFile('export const tenant = (req) => req.query.tenantId;'),
    }),
  needs: ['allRoutes', 'code', 'multiTenant', 'wide'],
  *check(facts) {
    const { code, multiTenant } = facts;
    if (!multiTenant) return;

    for (const node of [
      ...code.named('member', TENANT),
      ...code.named('string', TENANT).flatMap(({ parent }) => parent ?? []),
    ]) {
      const isSent = inputsIn(requestsOf(facts), node).some(({ steps }) =>
        node.scope.contains(steps[0]?.node ?? node),
      );
      if (isSent && !node.scope.mentions(/claims|^user$/i))
        yield flag(
          node,
          'The client chooses its own tenant.',
          isForOperators(facts, node) ? OPTIONAL : {},
        );
    }
  },
});

export const sharedCacheKey: CodeRule<TenantFacts> = defineRule({
  id: 'readiness/shared-cache-key',
  severity: 'high',
  confidence: 'inferred',
  summary: 'A cache key in a multi-tenant service does not name the tenant.',
  why: "One tenant can be served another's entry.",
  remedy: "Start each key with the tenant's ID.",
  examples: () =>
    inEachLanguage({
      go: {
        bad: {
          ...SWITCHED_ON,
          ...goFunc('load(rdb *redis.Client, id string)', 'use(rdb.Get(ctx, "order:"+id))'),
        },
        good: {
          ...SWITCHED_ON,
          ...goFunc(
            'load(rdb *redis.Client, tenant, id string)',
            'use(rdb.Get(ctx, tenant+":order:"+id))',
          ),
        },
      },
      typescript: {
        bad: {
          ...SWITCHED_ON,
          ...tsFile('export const load = (id) => new Redis().get(`order:${id}`);'),
        },
        good: {
          ...SWITCHED_ON,
          ...tsFile(
            'export const load = (tenant, id) => new Redis().get(`${tenant}:order:${id}`);',
          ),
        },
      },
      nearMiss: {
        ...SWITCHED_ON,
        ...tsFile("export const load = () => new Redis().get('maintenance');"),
      },
    }),
  needs: ['code', 'multiTenant'],
  *check({ code, multiTenant }) {
    for (const call of multiTenant ? cacheCalls(code, /^[gGsS]et$/) : []) {
      const key = call.args.find(
        (arg, at) => at > 0 || (!/^context#/.test(code.foreignOrigin(arg)) && arg.name !== 'ctx'),
      );
      const built = key && code.valueOf(key);
      if (
        built &&
        (built.kind === 'template' || built.kind === 'binary' || built.name === 'Sprintf') &&
        !call.scope.mentions(/tenant|prefix/i)
      )
        yield flag(call, 'This key is the same for every tenant.');
    }
  },
});
