// The recipes that several rules recommend.

export const OR_ACKNOWLEDGE =
  'If it is meant, put "-- ACKNOWLEDGE: <reason>" above the statement and run "nx-gates acknowledge".';

export function validateLater(table: string, name: string, definition: string): string[] {
  return [
    `ALTER TABLE ${table} ADD CONSTRAINT ${name} ${definition} NOT VALID;`,
    '-- then, in a later transaction:',
    `ALTER TABLE ${table} VALIDATE CONSTRAINT ${name};`,
  ];
}

export function fillInBatches(table: string, column: string, value: string): string[] {
  return [
    '-- then, one transaction at a time, until no row is left:',
    `UPDATE ${table} SET ${column} = ${value} WHERE ctid IN ` +
      `(SELECT ctid FROM ${table} WHERE ${column} IS NULL LIMIT 1000);`,
  ];
}

function batchCondition(table: string, key: string): string {
  return `WHERE ${key} IN (SELECT ${key} FROM ${table} WHERE <not done yet> LIMIT 1000)`;
}

/** The outline of a statement that changes, or reads, one batch of a table's rows. */
export function oneBatch(verb: string, table: string, key: string): string {
  const starts: Record<string, string> = {
    UPDATE: `UPDATE ${table} SET …`,
    DELETE: `DELETE FROM ${table}`,
  };
  return `${starts[verb] ?? `SELECT … FROM ${table}`} ${batchCondition(table, key)};`;
}

/** Adds to a name, inside its quotes if it has them. */
export function withSuffix(name: string, suffix: string): string {
  return name.replace(/"?$/, (quote) => suffix + quote);
}

export function recipe(...lines: (string | string[])[]): string {
  return lines.flat().join('\n');
}
