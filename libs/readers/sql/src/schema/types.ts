import { displayName, type SqlType } from './objects';

const SPELLINGS: Record<string, string> = {
  int2: 'smallint',
  int4: 'integer',
  int8: 'bigint',
  float4: 'real',
  float8: 'double precision',
  bool: 'boolean',
  bpchar: 'char',
};

export const SERIAL_TYPES = new Map([
  ['smallserial', 'int2'],
  ['serial2', 'int2'],
  ['serial', 'int4'],
  ['serial4', 'int4'],
  ['bigserial', 'int8'],
  ['serial8', 'int8'],
]);

export function describeType({ name, modifiers, array, custom }: SqlType): string {
  // An interval's first modifier is a bit mask of its fields.
  const shown = name === 'interval' ? modifiers.slice(1) : modifiers;
  const spelling = custom ? displayName(custom) : (SPELLINGS[name] ?? name);
  return spelling + (shown.length > 0 ? `(${shown.join(',')})` : '') + (array ? '[]' : '');
}

/** The casts that keep the stored bytes, which pg_cast marks as binary coercible. */
const SAME_BYTES = new Set([
  'text>varchar',
  'varchar>text',
  'text>bpchar',
  'varchar>bpchar',
  'cidr>inet',
  'xml>text',
  'xml>varchar',
  'xml>bpchar',
  'bit>varbit',
  'varbit>bit',
  'int4>oid',
  'oid>int4',
  'text>citext',
  'varchar>citext',
  'citext>text',
  'citext>varchar',
  'citext>bpchar',
]);
const TIME_TYPES = new Set(['timestamp', 'timestamptz', 'time', 'timetz']);
const STRING_TYPES = new Set(['text', 'varchar', 'bpchar']);
const NOT_FROM_A_STRING =
  /^(int[248]|float[48]|numeric|bool|uuid|jsonb?|date|time(stamp)?(tz)?|interval|inet|bytea)$/;
const MOST_TIME_DIGITS = 6;

function baseOf(type: SqlType): SqlType {
  return type.custom?.base && !type.array ? baseOf(type.custom.base) : type;
}

export function isConstrainedDomain({ custom, array }: SqlType): boolean {
  if (array || !custom?.base) return false;
  return Boolean(custom.constraints?.length) || isConstrainedDomain(custom.base);
}

function isSameType(a: SqlType, b: SqlType): boolean {
  return a.array === b.array && a.custom === b.custom && (!!a.custom || a.name === b.name);
}

export function changesTimeZone(from: SqlType, to: SqlType): boolean {
  return [baseOf(from).name, baseOf(to).name].sort().join() === 'timestamp,timestamptz';
}

/** Whether PostgreSQL can convert a column without writing its rows anew. */
export function convertsInPlace(from: SqlType, to: SqlType, inUtc: boolean): boolean {
  if (isSameType(from, to) && from.modifiers.join() === to.modifiers.join()) return true;
  if (isConstrainedDomain(to)) return false;
  const [source, target] = [baseOf(from), baseOf(to)];
  if (source.array || target.array) {
    return isSameType(source, target) && target.modifiers.length === 0;
  }
  // The old limit is forgotten in a cast, and in a domain's column.
  if (isSameType(source, target)) return fitsWithin(source === from ? from.modifiers : [], target);
  const sameBytes =
    SAME_BYTES.has(`${source.name}>${target.name}`) || (inUtc && changesTimeZone(from, to));
  return sameBytes && fitsWithin([], target);
}

function fitsWithin(old: readonly number[], { name, modifiers }: SqlType): boolean {
  const [[oldSize = Infinity, oldScale], [size, scale]] = [old, modifiers];
  if (size === undefined || old.join() === modifiers.join()) return true;
  if (name === 'varchar' || name === 'varbit') return size >= oldSize;
  if (name === 'numeric') return size >= oldSize && (scale ?? 0) === (oldScale ?? 0);
  if (TIME_TYPES.has(name)) return size >= Math.min(oldSize, MOST_TIME_DIGITS);
  const keepsFields = name === 'interval' && (size === oldSize || size === 0x7fff);
  return keepsFields && (scale ?? MOST_TIME_DIGITS) >= (oldScale ?? MOST_TIME_DIGITS);
}

/** Whether an index on the column orders its values in the same way afterwards. */
export function keepsOperatorClass(from: SqlType, to: SqlType): boolean {
  const shared: Record<string, string> = { varchar: 'text', cidr: 'inet' };
  const [before, after] = [from, to].map(baseOf).map(({ name }) => shared[name] ?? name);
  return before === after;
}

/** True only where PostgreSQL is known to refuse the change without a USING clause. */
export function needsExplicitCast(from: SqlType, to: SqlType): boolean {
  const [source, target] = [baseOf(from), baseOf(to)];
  if (isSameType(source, target) || source.array || target.array) return false;
  if (target.custom?.values) return STRING_TYPES.has(source.name) || !!source.custom?.values;
  return STRING_TYPES.has(source.name) && NOT_FROM_A_STRING.test(target.name);
}
