import type { Library } from './library';

export const pgx: Library = {
  name: 'pgx and pq',
  sinks: [
    { hazard: 'sql', calls: /jackc\/pgx[^\n\r#\u2028\u2029]*#.*\.(Query(Row)?|Exec|Queue)$/ },
  ],
  sanitisers: { sql: /jackc\/pgx#Identifier|lib\/pq#Quote/ },
  queries: /jackc\/pgx[^\n\r#\u2028\u2029]*#.*\.(Query(Row)?|Exec)$/,
};

export const sqlx: Library = {
  name: 'sqlx',
  sinks: [
    {
      hazard: 'sql',
      calls:
        /\/sqlx#(?!.*(Stmt|Prepare\w*\()).*\.(Must|Named)?(Query(Row)?x?|Exec|Preparex?)(Context)?$/,
    },
    { hazard: 'sql', calls: /\/sqlx#(?!.*(Stmt|Prepare\w*\()).*\.(Get|Select)$/, takes: [1] },
    {
      hazard: 'sql',
      calls: /\/sqlx#(?!.*(Stmt|Prepare\w*\()).*\.(Get|Select)Context$/,
      takes: [2],
    },
  ],
  passes: [{ calls: /\/sqlx#(In|Named|.*\.Rebind)$/, from: 'first' }],
  queries: /\/sqlx#.*\.((Must|Named)?(Query(Row)?x?|Exec)|Get|Select)(Context)?$/,
};

export const gorm: Library = {
  name: 'GORM',
  sinks: [
    {
      hazard: 'sql',
      calls:
        /\/gorm#(.*\.)?(Raw|Exec|Where|Or|Not|Having|Order|Group|Joins|Select|Table|Expr|Distinct)$/,
    },
    // A string in place of a key is taken as a condition.
    { hazard: 'sql', calls: /\/gorm#.*\.(First|Last|Take|Find|Delete)$/, takes: [1] },
  ],
  queries: /\/gorm#.*\.(First|Last|Take|Find|Scan|Count|Pluck|Create|Save|Updates?|Delete|Exec)$/,
};

export const xorm: Library = {
  name: 'XORM',
  sinks: [
    {
      hazard: 'sql',
      calls:
        /xorm(\.io)?(\/builder)?#(.*\.)?(SQL|Exec|Query(String)?|Where|And|Or|Having|OrderBy|GroupBy|Select|Expr)$/,
    },
  ],
  // The builder binds its values. Its methods that take raw text are sinks themselves.
  sanitisers: { sql: /xorm(\.io)?\/builder#(?!.*BoundSQL$)/ },
  queries: /\/xorm#.*\.(Get|Find|Count|Exist|Insert|Update|Delete|Exec|Query)$/,
};

export const squirrel: Library = {
  name: 'squirrel',
  sinks: [
    {
      hazard: 'sql',
      calls:
        /squirrel#(.*\.)?(Where|Having|OrderBy|GroupBy|From|(Left|Right|Inner)?Join|Expr|Prefix|Suffix)$/,
    },
  ],
};

export const bun: Library = {
  name: 'Bun and go-pg',
  sinks: [
    {
      hazard: 'sql',
      calls:
        /(uptrace\/bun|go-pg\/pg)#(.*\.)?(Where(Or)?|Having|\w+Expr|Join|NewRaw|Safe|Query(Context)?)$/,
    },
  ],
  sanitisers: { sql: /(uptrace\/bun|go-pg\/pg)#Ident$/ },
  queries: /(uptrace\/bun|go-pg\/pg)#.*\.(Scan|Exec|Count)$/,
};

export const mongoDriver: Library = {
  name: 'MongoDB for Go',
  queries:
    /mongo-driver[^\n\r#\u2028\u2029]*#.*\.(Find(One)?|(Insert|Update|Delete)One|CountDocuments)$/,
};
