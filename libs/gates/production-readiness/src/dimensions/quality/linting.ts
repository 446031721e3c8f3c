import { defineRule } from '#core';
import { CI_TOOLS } from '#models';
import type { Words } from '#readers/build-files';
import { flag, goFile, goService, inEachLanguage, tsFile, tsService } from '#rules';
import { aboutProject, CODE, isDeployed, topOf, type Dimension } from '../../dimension';
import { LINT_CONFIGS, TASK_FILES } from '../../inputs';
import { runsTool } from '../../project/ci-jobs';
import type { ReadinessFacts } from '../../readiness-facts';

/** The file that configures a linter, or else the one from which a linter is run. */
export function linter(
  facts: Pick<ReadinessFacts, 'ciCommands' | 'inherited' | 'packageJsons' | 'taskCommands'>,
): string | undefined {
  const { inherited, packageJsons, ciCommands, taskCommands } = facts;
  const inPackage = packageJsons.find(
    ({ content: { raw } }) => 'eslintConfig' in raw || 'xo' in raw,
  );
  // Every Go toolchain has vet, so running it is no choice of a linter.
  const isLinter = (words: Words): boolean =>
    runsTool('lint', words) && !/^(go vet|nx-gates)/.test(words.join(' '));
  return (
    inherited(LINT_CONFIGS) ??
    inPackage?.path ??
    ciCommands().find(({ kind, words }) =>
      kind === 'command' ? isLinter(words) : CI_TOOLS.lint.actions.test(words.join()),
    )?.at.file ??
    (taskCommands().some(isLinter) ? inherited(['package.json', ...TASK_FILES]) : undefined)
  );
}

export const linting: Dimension = {
  number: 31,
  title: 'Linting',
  category: 'quality',
  applies: CODE,
  evidence: (facts) => [['A linter is configured', topOf(linter(facts))]],
  rules: [
    defineRule({
      id: 'readiness/no-linter',
      severity: 'high',
      confidence: 'inferred',

      traits: { vetoes: true },
      summary: 'A service or worker has no linter configured.',
      why: 'Faults that a tool finds in seconds are left to review.',
      remedy: 'Add golangci-lint, ESLint, oxlint or Biome.',
      examples: () =>
        inEachLanguage({
          go: { bad: goService(), good: { ...goService(), '.golangci.yml': 'version: "2"\n' } },
          typescript: {
            bad: tsService(),
            good: { ...tsService(), 'eslint.config.mjs': 'export default [];\n' },
          },
          nearMiss: { ...tsService(), 'package.json': '{ "scripts": { "lint": "standard" } }\n' },
        }),
      needs: ['anchor', 'ciCommands', 'inherited', 'kind', 'packageJsons', 'taskCommands'],
      check: (facts) =>
        isDeployed(facts) && !linter(facts)
          ? [aboutProject(facts, 'No configuration of a linter was found.')]
          : [],
    }),
    defineRule({
      id: 'readiness/blanket-suppression',
      severity: 'medium',
      standing: 'optional',
      summary: 'A comment switches off every check, and not a named one.',
      why: 'It also hides the faults that come later.',
      remedy: 'Name the check, and give the reason.',
      examples: () =>
        inEachLanguage({
          go: {
            bad: goFile('var total = 1 //nolint'),
            good: goFile('var total = 1 //nolint:unused // read by reflection'),
          },
          typescript: {
            bad: tsFile('/* eslint-disable */\nrun();'),
            good: tsFile('/* eslint-disable no-console -- this is a command */\nrun();'),
          },
          nearMiss: tsFile('// Never write eslint-disable\nrun();'),
        }),
      needs: ['code'],
      check: ({ code }) =>
        code
          .all('comment')
          .filter(({ text }) =>
            /^\/[/*]\s*(nolint(:all)?|(es|ox)lint-disable(-next-line|-line)?|@ts-nocheck)\s*(\*\/)?$/.test(
              text,
            ),
          )
          .map((node) => flag(node, 'This switches off every check.')),
    }),
  ],
};
