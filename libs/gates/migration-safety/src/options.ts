import * as v from 'valibot';
import { optionWithDefault } from '#core';

export interface MigrationSafetyOptions {
  postgresVersion: number;
  transaction: 'auto' | 'always' | 'never';
  history: string[];
  replay: boolean;
  timeoutSeconds: number;
}

const A_DAY = 24 * 60 * 60;

export const optionsSchema = v.strictObject({
  postgresVersion: optionWithDefault(
    'The oldest version of PostgreSQL that the migrations must be safe on.',
    v.pipe(v.number(), v.minValue(10), v.maxValue(99)),
    15,
  ),
  transaction: optionWithDefault(
    'Whether each file runs in a transaction. "auto" follows the migration tool.',
    v.picklist(['auto', 'always', 'never']),
    'auto',
  ),
  history: optionWithDefault(
    'Folders of migrations that build the same database, from the workspace root, earliest first.',
    v.array(v.pipe(v.string(), v.nonEmpty('it must not be empty'))),
    [],
  ),
  replay: optionWithDefault(
    'Also run the migrations and their rollbacks on an embedded PostgreSQL.',
    v.boolean(),
    false,
  ),
  timeoutSeconds: optionWithDefault(
    'How long the replay of one folder may run.',
    v.pipe(v.number(), v.gtValue(0), v.maxValue(A_DAY)),
    300,
  ),
});
