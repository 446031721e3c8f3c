import { defineRule } from '#core';
import { flag, goFile, inEachLanguage, queryInLoop, tsFile, tsService } from '#rules';
import { appliesIf, isService, type Dimension } from '../../dimension';
import { DATABASE } from '../common-questions';

export const performance: Dimension = {
  number: 21,
  title: 'Performance',
  category: 'quality',
  applies: appliesIf(
    (facts) => isService(facts) || DATABASE.isMet(facts),
    'It serves no HTTP, and uses no database.',
  ),
  evidence: ({ code }) => [
    [
      'Writes are batched',
      code.named(
        'call',
        /^(createMany|insertMany|InsertMany|CopyFrom|SendBatch|CreateInBatches|bulkWrite|BulkWrite)$/,
      )[0],
    ],
  ],
  judgement: 'Whether the columns that are filtered and sorted have indexes.',
  rules: [
    queryInLoop,
    defineRule({
      id: 'readiness/select-star',
      severity: 'low',
      standing: 'optional',
      summary: 'A query asks for every column.',
      why: 'It fetches what is not needed, and changes whenever the table does.',
      remedy: 'Name the columns.',
      examples: () =>
        inEachLanguage({
          go: {
            bad: goFile('const list = "SELECT * FROM orders"'),
            good: goFile('const list = "SELECT id, sku FROM orders"'),
          },
          typescript: {
            bad: tsFile("db.query('SELECT * FROM orders');"),
            good: tsFile("db.query('SELECT id, sku FROM orders');"),
          },
          nearMiss: tsFile("db.query('SELECT count(*) FROM orders');"),
        }),
      needs: ['code'],
      check: ({ code }) =>
        (['string', 'template'] as const)
          .flatMap((kind) => code.named(kind, /^\s*select\s+\*\s+from\s+[^\s(]/i))
          .map((node) => flag(node, 'This query selects every column.')),
    }),
    defineRule({
      id: 'readiness/blocking-call-in-handler',
      severity: 'medium',
      summary: 'A Node.js route handler makes a synchronous call that takes long.',
      why: 'Every other request waits until it returns.',
      remedy: 'Use the asynchronous form.',
      examples: () =>
        inEachLanguage({
          typescript: {
            bad: tsService("app.get('/terms', () => fs.readFileSync(path));"),
            good: tsService("app.get('/terms', () => fs.promises.readFile(path));"),
          },
          nearMiss: tsService(
            "const terms = fs.readFileSync(path);\napp.get('/terms', () => terms);",
          ),
        }),
      needs: ['code', 'routes'],
      check: ({ code, routes }) =>
        code
          .callsTo(
            /^(fs#(read|write|append)File|child_process#\w+|bcrypt(js)?#(hash|compare)|crypto#(pbkdf2|scrypt)|zlib#\w+)Sync$/,
          )
          .filter((call) => routes.some(({ handler }) => handler?.contains(call)))
          .map((call) => flag(call, `${call.name} blocks the event loop.`)),
    }),
  ],
};
