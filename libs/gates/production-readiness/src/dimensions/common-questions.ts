import { anyOf, anyWord, type Location } from '#core';
import type { Node } from '#languages';
import { isSql, queriesIn } from '#rules';
import { isBusinessRoute } from '#system/routes';
import { appliesIf, isService } from '../dimension';
import { isProbe } from '../project/kind';
import type { ReadinessFacts } from '../readiness-facts';

const DRIVER_MODULE =
  anyWord(String.raw`database/sql gorm\.io/gorm pg mysql2?(/promise)? postgres knex
  typeorm sequelize kysely mongoose mongodb @prisma/client better-sqlite3 drizzle-orm.*`);
const DRIVERS = anyOf([new RegExp(`^${DRIVER_MODULE}#`), /\/(pgx|pgxpool|sqlx|bun|gorm|mongo)#/]);

export const usesDatabase = ({ code }: Pick<ReadinessFacts, 'code'>): boolean =>
  code.uses(DRIVERS).length > 0 ||
  queriesIn(code).length > 0 ||
  code.all('string').some(({ name }) => isSql(name));

export const DATABASE = appliesIf(usesDatabase, 'It uses no database.');

/** The facts that a rule needs to say what a service's HTTP interface lacks. */
export const HTTP_INTERFACE = [
  'allRoutes',
  'anchor',
  'code',
  'evidenceOf',
  'frameworks',
  'kind',
  'routeGaps',
  'runsOnServer',
] as const;

/** A service whose routes could not be read is taken to have some. */
export function servesApi(facts: Pick<ReadinessFacts, 'allRoutes' | 'kind'>): boolean {
  return (
    isService(facts) && (facts.allRoutes.length === 0 || facts.allRoutes.some(isBusinessRoute))
  );
}

export function servesOnlyProbes(facts: Pick<ReadinessFacts, 'allRoutes' | 'routeGaps'>): boolean {
  return facts.allRoutes.length > 0 && facts.allRoutes.every(isProbe) && !unreadRoutes(facts);
}

/** Where routes of any path may be declared that could not be read. */
export function unreadRoutes({ routeGaps }: Pick<ReadinessFacts, 'routeGaps'>): Node | undefined {
  return routeGaps.find(({ hidesRoutes }) => hidesRoutes)?.node;
}

/** Whether it ships its own pages. Their calls change together with its routes, so its API is no contract. */
export function servesOwnPages({
  code,
  frameworks,
  runsOnServer,
}: Pick<ReadinessFacts, 'code' | 'frameworks' | 'runsOnServer'>): boolean {
  return (
    frameworks.some(({ routeFiles }) => routeFiles) ||
    code.files.filter((file) => !runsOnServer(file)).length > 5 ||
    code.named('string', /(^|\/)index\.html$/).length > 0
  );
}

/** The first line of a manifest that holds the text. */
export function lineWith(
  { path, text }: { path: string; text: string },
  sought: string | RegExp,
): Location {
  const at = text
    .split('\n')
    .findIndex((line) => (typeof sought === 'string' ? line.includes(sought) : sought.test(line)));
  return { file: path, line: Math.max(at, 0) + 1, column: 1 };
}

/** One that has no routes yet may come to. */
export function mayTakePasswords({
  allRoutes,
  routeGaps,
}: Pick<ReadinessFacts, 'allRoutes' | 'routeGaps'>): boolean {
  return (
    allRoutes.length + routeGaps.length === 0 ||
    allRoutes.some(
      ({ method, fullPath }) =>
        method !== 'GET' &&
        /log-?in|sign-?in|password|sessions?$|\/(auth|token|otp)$/i.test(fullPath),
    )
  );
}

const MOST_CALLERS = 60;

/** Tells whether code runs while a request waits. */
export function onRequestPaths({
  allRoutes,
  wide,
}: Pick<ReadinessFacts, 'allRoutes' | 'wide'>): (node: Node) => boolean {
  const handlers = new Set(allRoutes.flatMap(({ handler }) => handler ?? []));
  return (node) => {
    const reached = new Set([node.scope]);
    for (const fn of reached) {
      if (handlers.has(fn)) return true;
      if (fn.kind === 'file' || reached.size > MOST_CALLERS) continue;
      for (const next of [fn, ...wide.callersOf(fn)]) reached.add(next.scope);
    }
    return false;
  };
}

/** Whether its callers ship with it: its own pages, or other projects beside one that nobody signs in to. */
export function shipsWithItsCallers(
  facts: Pick<
    ReadinessFacts,
    'allRoutes' | 'code' | 'frameworks' | 'project' | 'routeGaps' | 'runsOnServer'
  >,
): boolean {
  return servesOwnPages(facts) || (facts.project.root !== '.' && !mayTakePasswords(facts));
}
