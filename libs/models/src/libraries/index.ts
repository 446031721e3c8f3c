import { bun, gorm, mongoDriver, pgx, sqlx, squirrel, xorm } from './go-databases';
import { goStandard } from './go-standard';
import type { Library } from './library';
import { drivers, knex, mongo, prisma, sequelize, sqlTemplates, typeorm } from './node-databases';
import { nodeStandard } from './node-standard';
import { responses } from './responses';
import { escapers, httpClients, identifiers, lodash, shells } from './utilities';

export * from './cryptography';
export type * from './library';
export { BUILT_IN_METHODS } from './node-standard';
export { HTML_BY_DEFAULT } from './responses';
export * from './schemas';

export const LIBRARIES: readonly Library[] = [
  ...[goStandard, pgx, sqlx, gorm, xorm, squirrel, bun, mongoDriver],
  ...[nodeStandard, drivers, prisma, knex, typeorm, sequelize, sqlTemplates, mongo],
  ...[responses, httpClients, shells, escapers, lodash, identifiers],
];
