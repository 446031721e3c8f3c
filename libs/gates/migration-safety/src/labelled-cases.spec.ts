import fs from 'node:fs';
import path from 'node:path';
import { blocking, judgeAfter } from '../testing/judge';

// Each label is what PostgreSQL 15 did with the migration, on tables of 2,000 rows.
const cases = fs
  .readFileSync(path.join(__dirname, '../testing/cases.jsonl'), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

test.each(cases)('$id: $expect', async ({ setup, migration, transaction, expect: label }) => {
  const result = await judgeAfter(setup, migration, {
    transaction: transaction ? 'always' : 'never',
  });
  expect(blocking(result).length > 0 ? 'block' : 'pass').toBe(label);
});
