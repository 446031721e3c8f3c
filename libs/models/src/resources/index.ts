import { anyOf } from '#core';

/** Something that a call opens, and that stays open until it is freed. */
export interface Resource {
  what: string;
  /** The origin of the call. */
  opens: RegExp;
  /** The method that frees it. */
  frees: RegExp;
  /** The part of it that has that method. */
  part?: string;
  /** A method that frees it too, but only on the path where all went well. */
  completes?: RegExp;
  /** Its type, and the methods that give one, for a receiver that is an interface of the project's. */
  typed?: { methods: RegExp; type: RegExp };
}

const SQL = String.raw`(database/sql|.*/(sqlx|pgx|pgxpool))#`;

export const RESOURCES: readonly Resource[] = [
  {
    what: 'response body',
    opens: /^net\/http#(Get|Post|PostForm|(Default)?Client\.(Do|Get|Post|PostForm))$/,
    frees: /^Close$/,
    part: 'Body',
    typed: { methods: /^Do$/, type: /^net\/http#Response$/ },
  },
  {
    what: 'set of rows',
    opens: new RegExp(String.raw`^${SQL}.*\.(Named)?Queryx?(Context)?$|^gorm\.io/gorm#.*\.Rows$`),
    frees: /^Close$/,
    typed: { methods: /^Queryx?(Context)?$/, type: new RegExp(`^${SQL}Rows$`) },
  },
  {
    what: 'transaction',
    opens: new RegExp(String.raw`^${SQL}.*\.Begin(Tx|x|Txx)?$`),
    frees: /^Rollback$/,
    completes: /^Commit$/,
  },
  {
    what: 'file',
    opens: /^os#(Open|Create|OpenFile|CreateTemp)$|^fs(\/promises#|#promises\.)open$/,
    frees: /^[cC]lose$|^create\w+Stream$|^readLines$/,
  },
  {
    what: 'connection',
    opens: anyOf([
      /^(pg#Pool(\(\))?\.connect|mysql2.*\.getConnection|typeorm#.*\.createQueryRunner)$/,
      /^(net#Dial(Timeout)?|database\/sql#(DB|Open\(\))\.Conn|.*\/pgxpool#.*\.Acquire)$/,
    ]),
    frees: /^([rR]elease|end|destroy|Close|Hijack)$/,
  },
];

/** Rows that a transaction gave are closed when it ends. */
export const QUERIES_IN_TRANSACTION = /#Tx\.|\.Begin\w*\(\)\./;

/** These use a resource without taking it over. */
export const ONLY_READS = anyOf([
  /^(io|io\/ioutil)#(ReadAll|ReadFull|Copy\w*|WriteString|LimitReader)$/,
  /^(bufio|encoding\/\w+)#New(Decoder|Encoder|Scanner|Reader|Writer)$/,
  /^(fmt|log|log\/slog)#(?!New\w*$|SetOutput$)/,
]);

/** Calls that take a function, and run it beside their caller. */
export const SPAWNS = /(errgroup#.*|sync#WaitGroup|\/conc(\/pool)?#.*)\.(Try)?Go$/;

/** A function that takes one of these is run for each request, in parallel. */
export const REQUEST_PARAMETERS =
  /^net\/http#ResponseWriter$|(gin-gonic\/gin|labstack\/echo)#Context$|gofiber\/fiber#Ctx$/;

/** Calls that read their last argument until it ends. */
export const READS_TO_END = /^io(\/ioutil)?#(ReadAll|Copy)$/;
