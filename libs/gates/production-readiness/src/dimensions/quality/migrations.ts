import { compareText, defineRule, groupBy, nameOf, parentOf, uniqueBy, type Example } from '#core';
import type { Node } from '#languages';
import { choiceOf, flag, goFunc, inEachLanguage, isEmptyBlock, OPTIONAL, tsFile } from '#rules';
import { isDeployed, topOf, type Dimension } from '../../dimension';
import { DISTRIBUTION, isDistributed } from '../../project/distribution';
import { DATABASE } from '../common-questions';

const MIGRATION = /(^|\/)migrations?\/.*\.([cm]?[jt]s|go)$/;

const ASKS = /\b(auto ?migrat\w+|sync\w*)\b/;

/** The values that it replaces are gone, so no down step could bring them back. */
function changesOnlyRows(up: Node): boolean {
  const texts = up.all('string').map(({ name }) => name);
  return (
    texts.some((text) => /^\s*(update\s|delete\s+from\s)/i.test(text)) &&
    !texts.some((text) => /\b(create|alter|drop)\s/i.test(text)) &&
    !up.calls(/^(create|alter|drop|add|remove|rename|change)[A-Z]|^table$/)
  );
}

const isInMemory = ({ parent }: Node): boolean =>
  parent?.get(/^(database|storage)$/)?.name === ':memory:';

export const migrations: Dimension = {
  number: 23,
  title: 'Migrations',
  category: 'quality',
  applies: {
    isMet: ({ code }) => code.files.some(({ path }) => MIGRATION.test(path)),
    otherwise: 'It has no migrations in code. The migration-safety gate judges those in SQL.',
    unassessed: (facts) => isDeployed(facts) && DATABASE.isMet(facts),
  },
  evidence: ({ code }) => [
    [
      'The schema changes through migrations',
      topOf(code.files.find(({ path }) => MIGRATION.test(path))?.path),
    ],
  ],
  judgement: 'Whether a migration in code locks a table or loses data.',
  rules: [
    defineRule({
      id: 'readiness/automatic-schema-change',
      severity: 'high',
      confidence: 'inferred',
      summary: 'An ORM changes the schema to fit the models at start-up.',
      why: 'The change is not reviewed, cannot be rolled back, and may drop data.',
      remedy: 'Write migrations, and run them as a step of the deployment.',
      examples: () =>
        inEachLanguage({
          go: {
            bad: goFunc('start()', 'db.AutoMigrate(&Order{})'),
            good: goFunc('start()', 'migrations.Up()'),
          },
          typescript: {
            bad: tsFile("new DataSource({ type: 'postgres', synchronize: true });"),
            good: tsFile("new DataSource({ type: 'postgres', migrations });"),
          },
          nearMiss: tsFile("new DataSource({ type: 'postgres', synchronize: isDevelopment });"),
        }),
      needs: [...DISTRIBUTION, 'code'],
      *check(facts) {
        const { code } = facts;
        const found = [
          ...code
            .named('call', 'AutoMigrate')
            .filter(({ receiver, args }) => receiver && args.length > 0),
          ...code
            .named('property', 'synchronize')
            .filter(({ last }) => last && code.valueOf(last).name === 'true'),
          ...code
            .named('call', 'sync')
            .filter(
              (call) =>
                code.option(call, /^(force|alter)$/)?.name === 'true' &&
                /sequelize|db/i.test(call.path),
            ),
        ].filter(
          (node) =>
            !MIGRATION.test(node.file.path) &&
            choiceOf(code, node, ASKS) !== 'on request' &&
            !isInMemory(node),
        );
        for (const node of uniqueBy(found, ({ file }) => file))
          yield flag(
            node,
            `${node.name} lets the ORM change the schema.`,
            // It drops nothing, and software that others install has no deployment to migrate in.
            node.name === 'AutoMigrate' && isDistributed(facts) ? OPTIONAL : {},
          );
      },
    }),
    defineRule({
      id: 'readiness/irreversible-migration',
      severity: 'medium',
      summary: 'A migration that is written in code has an up step and no down step.',
      why: 'A bad release cannot be rolled back.',
      remedy: 'Write the down step, or have it throw with the reason.',
      examples: () => {
        const go = (down: string): Example => ({
          'migrations/001_orders.go': `package migrations\n\nfunc init() { goose.AddMigration(up, ${down}) }\n`,
        });
        const script = (down: string): Example =>
          tsFile(
            `export const up = (db) => db.createTable('orders');\n${down}`,
            'migrations/001-orders.ts',
          );
        return inEachLanguage({
          go: { bad: go('nil'), good: go('down') },
          typescript: {
            bad: script('export function down() {}'),
            good: script("export const down = (db) => db.dropTable('orders');"),
          },
          nearMiss: tsFile('export const up = () => move(1);'),
        });
      },
      needs: ['code'],
      *check({ code }) {
        for (const call of code.named('call', /^AddMigration/))
          if (call.last?.name === 'nil') yield flag(call, 'This migration has no down step.');
        const inMigration = ({ file }: Node): boolean =>
          !file.semantics.packages && MIGRATION.test(file.path);
        const reversible = new Set(
          code.functionsNamed('down').flatMap(({ file, last }) => (isEmptyBlock(last) ? [] : file)),
        );
        const ups = code
          .functionsNamed('up')
          .filter(inMigration)
          .sort((a, b) => compareText(a.file.path, b.file.path));
        for (const folder of groupBy(ups, ({ file }) => parentOf(file.path)).values()) {
          const oneWay = folder.filter(({ file }) => !reversible.has(file));
          // Nobody edits a migration that has run, and some teams only ever roll forward.
          const isHabit = oneWay.length > Math.max(1, folder.length / 10);
          for (const up of oneWay)
            yield flag(up, 'This migration has no down step.', {
              subject: nameOf(up.file.path),
              ...((isHabit || changesOnlyRows(up) || up !== folder.at(-1)) && OPTIONAL),
            });
        }
      },
    }),
  ],
};
