import type { Node } from 'libpg-query';
import { displayName, type CustomType, type SqlType } from '../schema/objects';
import { keyOf } from '../schema/schema';
import { quoteLiteral } from '../text/clause';
import { allOf, as, columnNameOf, columnNamesIn, findAll, literalOf, wordsOf } from '../text/tree';
import type { Handlers, Name, Session } from './session';

const NOT_NULL = 'NOT NULL';

function createType(
  session: Session,
  written: Name,
  fields: Pick<CustomType, 'kind'> & Partial<CustomType>,
): void {
  const { schema, transaction } = session;
  const type = { ...session.newName(written), ...fields };
  if (schema.types.has(keyOf(type))) {
    const reason = `The type ${displayName(type)} already exists.`;
    session.contradicts(undefined, reason, 'Give it another name, or alter the one that is there.');
    if (session.guarded) return;
  }
  schema.put(schema.types, keyOf(type), type);
  transaction.newTypes.add(type);
  transaction.noteCreated(displayName(type));
}

function usesDomain(type: SqlType | undefined, domain: CustomType): boolean {
  return !!type?.custom && (type.custom === domain || usesDomain(type.custom.base, domain));
}

export const TYPE_HANDLERS: Handlers = {
  CreateEnumStmt({ typeName, vals }, session) {
    const values = new Map(wordsOf(vals).map((value) => [value, session.options.origin]));
    createType(session, wordsOf(typeName), { kind: 'type', values });
  },
  CompositeTypeStmt({ typevar }, session) {
    createType(session, typevar, { kind: 'type' });
  },
  CreateRangeStmt({ typeName }, session) {
    createType(session, wordsOf(typeName), { kind: 'type' });
  },
  CreateDomainStmt({ domainname, typeName, constraints: nodes }, session) {
    const written = allOf(nodes, 'Constraint');
    const constraints = written.flatMap(({ contype, conname }) => {
      if (contype === 'CONSTR_NOTNULL') return NOT_NULL;
      return contype === 'CONSTR_CHECK'
        ? (conname ?? `${wordsOf(domainname).at(-1) ?? ''}_check`)
        : [];
    });
    createType(session, wordsOf(domainname), {
      kind: 'domain',
      base: session.type(typeName),
      constraints,
      default: written.find(({ contype }) => contype === 'CONSTR_DEFAULT')?.raw_expr,
    });
  },
  AlterEnumStmt({ typeName, oldVal, newVal = '', skipIfNewValExists: ifNotExists }, session) {
    const type = session.find(session.schema.types, wordsOf(typeName));
    const values = new Map(type?.values);
    const owner = displayName(type ?? session.newName(wordsOf(typeName)));
    if (oldVal !== undefined) {
      const origin = values.get(oldVal);
      if (!session.isNew({ origin })) {
        const names = { name: quoteLiteral(oldVal), to: quoteLiteral(newVal), type: owner };
        session.emit({ kind: 'rename', object: 'enum value', ...names });
      }
      values.delete(oldVal);
      values.set(newVal, origin ?? '');
    } else {
      session.expectGuard(ifNotExists, 'ADD VALUE IF NOT EXISTS');
      if (values.has(newVal)) {
        const reason = `${owner} already has the value ${quoteLiteral(newVal)}.`;
        if (!ifNotExists) session.contradicts(undefined, reason, 'Use ADD VALUE IF NOT EXISTS.');
        return;
      }
      values.set(newVal, session.options.origin);
      const { transaction, options } = session;
      if (type && !(options.postgresVersion >= 17 && transaction.newTypes.has(type))) {
        transaction.newEnumValues.push({ type, value: newVal });
      }
    }
    if (type) session.schema.change(type, { values });
  },
  AlterDomainStmt({ typeName, subtype, name, def }, session) {
    const domain = session.find(session.schema.types, wordsOf(typeName));
    if (!domain) return;
    const added = as(def, 'Constraint');
    const before = domain.constraints ?? [];
    const after: Record<string, readonly string[]> = {
      O: [...before, NOT_NULL],
      C: [...before, added?.conname ?? `${domain.name}_check`],
      N: before.filter((each) => each !== NOT_NULL),
      X: before.filter((each) => each !== name),
    };
    if (subtype === 'T') session.schema.change(domain, { default: def });
    session.schema.change(domain, { constraints: after[subtype ?? ''] ?? before });

    const checksRows =
      subtype === 'V' ||
      (subtype === 'O' && !before.includes(NOT_NULL)) ||
      (subtype === 'C' && !added?.skip_validation);
    for (const table of checksRows ? session.schema.relations.values() : []) {
      if (!table.columns.some(({ type }) => usesDomain(type, domain))) continue;
      session.lock(table, 'SHARE');
      session.scan(table, { cause: 'domain', domain: displayName(domain) });
    }
  },
};

/** An enum's new value cannot be used until the transaction that added it has committed. */
export function checkEnumUse(node: Node, session: Session): void {
  const { newEnumValues } = session.transaction;
  if (newEnumValues.length === 0) return;
  const [body] = Object.values(node) as { relation?: Name }[];
  const tables = [body?.relation, ...findAll(node, 'RangeVar')].flatMap(
    (name) => session.find(session.schema.relations, name) ?? [],
  );
  const casts = findAll(node, 'TypeCast');
  const literals = findAll(node, 'A_Const').map((each) => literalOf({ A_Const: each }));
  const named = [
    ...columnNamesIn(node),
    ...[...findAll(node, 'ResTarget'), ...findAll(node, 'AlterTableCmd')].map(({ name }) => name),
  ];
  // A column that is cast to text is compared with no enum value.
  for (const { arg } of casts) {
    const at = named.indexOf(columnNameOf(arg) ?? '');
    if (at >= 0) named.splice(at, 1);
  }
  const everyColumn = 'InsertStmt' in node && !node.InsertStmt.cols;

  const used = newEnumValues.find(({ type, value }) => {
    if (!literals.includes(value)) return false;
    const typed = [...casts, ...findAll(node, 'ColumnDef')].some(
      ({ typeName }) => session.type(typeName).custom === type,
    );
    const columns = tables.flatMap((table) => table.columns);
    return (
      typed ||
      columns.some((c) => c.type?.custom === type && (everyColumn || named.includes(c.name)))
    );
  });
  if (!used) return;
  session.fail(
    `${quoteLiteral(used.value)} is used in the transaction that adds it to ${displayName(used.type)}.`,
    'Add the value in one migration, and use it in a later one that runs in its own transaction.',
  );
}
