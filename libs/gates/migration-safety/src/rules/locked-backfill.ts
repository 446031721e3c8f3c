import { oneBatch, recipe } from './safe-sql';
import { describeLock, examples, statementRule } from './statement-rule';

export const lockedBackfill = statementRule({
  id: 'migration/locked-backfill',
  severity: 'high',
  summary: 'A query goes through a whole table while its transaction blocks writes.',
  why: 'A lock is held until the transaction ends, so a quick ALTER TABLE lasts as long as the query after it.',
  remedy: 'Move the query to a later migration, and run it in batches.',
  examples: examples(
    "ALTER TABLE orders ADD COLUMN currency text;\nUPDATE orders SET currency = 'EUR';",
    "ALTER TABLE orders ADD COLUMN currency text DEFAULT 'EUR';",
  ),
  kinds: ['backfill'],
  inRollback: 'warn',
  describe: ({ table, verb, key, lock }) => ({
    message: `${verb} goes through all of ${table} under ${describeLock(lock)}.`,
    remedy: recipe(
      'Run it before the lock is taken, or in a later transaction, in batches:',
      oneBatch(verb, table, key),
    ),
  }),
});
