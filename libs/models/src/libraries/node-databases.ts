import type { Library } from './library';

export const drivers: Library = {
  name: 'Drivers for PostgreSQL, MySQL, SQL Server and SQLite',
  sinks: [
    {
      hazard: 'sql',
      calls: /^(pg(-pool)?|mysql2?(\/promise)?|mariadb|mssql|@libsql\/client)#.*\.(query|execute)$/,
      keys: ['text', 'sql'],
    },
    {
      hazard: 'sql',
      calls: /^pg-promise#.*\.(query|none|one|many|any|oneOrNone|manyOrNone|result)$/,
    },
    {
      hazard: 'sql',
      calls:
        /^(better-sqlite3|(bun:)?sqlite)#(?!.*prepare\().*\.(prepare|exec|query)$|^sqlite3#.*(Database\(\)|Database)\.(all|get|run|each|exec|prepare)$/,
    },
    { hazard: 'sql', calls: /^postgres#.*\.unsafe$/ },
  ],
  sanitisers: {
    sql: /^(pg|mysql2?(\/promise)?|mariadb|sqlstring|pg-escape)#.*(escape\w*|format|literal|ident)$|^pg-format#/,
  },
  queries: /^(pg(-pool)?|mysql2?(\/promise)?|mariadb|mssql)#.*\.(query|execute)$/,
};

export const prisma: Library = {
  name: 'Prisma',
  sinks: [
    {
      hazard: 'sql',
      calls: /^@prisma\/client.*#(Prisma\.)?raw$/,
      methods: /^\$(query|execute)RawUnsafe$/,
    },
  ],
  queries:
    /^@prisma\/client#.*\.(find\w+|create|update|upsert|delete|count|aggregate|\$queryRaw(Unsafe)?)$/,
};

export const knex: Library = {
  name: 'Knex',
  sinks: [
    {
      hazard: 'sql',
      calls: /^(knex|objection)#(.*\.)?raw$/,
      methods: /^((or|and)?(where|having|Where|Having)|orderBy|groupBy|join|from)Raw$/,
    },
  ],
};

export const typeorm: Library = {
  name: 'TypeORM',
  sinks: [
    {
      hazard: 'sql',
      calls: /^typeorm#.*\.(query|(and|or)?([wW]here|[hH]aving)|(add)?([oO]rder|[gG]roup)By)$/,
    },
    { hazard: 'sql', methods: /^(and|or)(Where|Having)$/, onlyJoined: true },
  ],
  queries:
    /^typeorm#.*\.(find(One)?(By)?(OrFail)?|count(By)?|save|insert|update|delete|query|getOne|getMany)$/,
};

export const sequelize: Library = {
  name: 'Sequelize',
  sinks: [
    { hazard: 'sql', calls: /^(sequelize(-typescript)?|@sequelize\/core)#(.*\.)?(query|literal)$/ },
  ],
  sanitisers: { sql: /^sequelize(-typescript)?#.*\.(escape|quoteIdentifier)$/ },
  queries: /^sequelize(-typescript)?#.*\.(find(One|All|ByPk)|count|create|query)$/,
};

export const sqlTemplates: Library = {
  name: 'Drizzle, Kysely and MikroORM',
  sinks: [
    {
      hazard: 'sql',
      calls:
        /^(drizzle-orm(\/sql)?|kysely)#(sql|CompiledQuery)\.raw$|^@mikro-orm\/\w+#(raw|.*\.execute)$/,
    },
    { hazard: 'sql', calls: /^drizzle-orm[^\n\r#\u2028\u2029]*#.*\.execute$/ },
  ],
  queries:
    /^kysely#.*\.execute(TakeFirst\w*)?$|^drizzle-orm[^\n\r#\u2028\u2029]*#.*\.find(First|Many)$|^@mikro-orm\/\w+#.*\.find(One\w*)?$/,
};

export const mongo: Library = {
  name: 'MongoDB and Mongoose',
  queries:
    /^(mongodb|mongoose)#.*\.(find(One|ById)?|(insert|update|delete)One|countDocuments|create)$/,
};
