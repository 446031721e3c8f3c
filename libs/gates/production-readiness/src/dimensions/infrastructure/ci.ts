import { defineRule, listSome, type Example, type Violation } from '#core';
import type { CiJob } from '#models';
import { goService, inEachLanguage, OPTIONAL, tsService } from '#rules';
import { aboutProject, appliesIf, hasCode, isDeployed, type Dimension } from '../../dimension';
import { stepThatDoes, unreadableStep } from '../../project/ci-jobs';
import type { ReadinessFacts } from '../../readiness-facts';
import { linter } from '../quality/linting';

const NEEDS = [
  'anchor',
  'ciCommands',
  'code',
  'kind',
  'pipelines',
  'project',
  'testFiles',
] as const;
type CiFacts = Pick<ReadinessFacts, (typeof NEEDS)[number]>;

/** A workspace has one CI, so its libraries are not each asked for it, nor a few root scripts. */
const answersForCi = (
  facts: Pick<ReadinessFacts, 'code' | 'kind' | 'project' | 'testFiles'>,
): boolean =>
  hasCode(facts) &&
  (facts.kind !== 'library' || (facts.project.root === '.' && facts.testFiles.length > 0));

/** Nothing is claimed where a step that cannot be read may do the job. */
function lacking(job: CiJob, facts: CiFacts, message: string): Violation[] {
  if (!answersForCi(facts) || stepThatDoes(job, facts) || unreadableStep(facts)) return [];
  // The service beside a front end already has the finding.
  const isRepeat = !isDeployed(facts) && facts.project.root !== '.';
  return [{ ...aboutProject(facts, message), ...(isRepeat && OPTIONAL) }];
}

function unreadNote(facts: CiFacts): string[] {
  const step = answersForCi(facts) && unreadableStep(facts);
  const unknown = [
    !stepThatDoes('test', facts) && 'the tests',
    !stepThatDoes('lint', facts) && 'a linter',
  ].filter(Boolean);
  return step && unknown.length > 0
    ? [
        `Whether CI runs ${unknown.join(' or ')} is not known, since the step at ${step.at.file}:${step.at.line} cannot be read.`,
      ]
    : [];
}

const workflow = (step: string, trigger = 'pull_request'): Example => ({
  '.github/workflows/ci.yml': `on: ${trigger}\njobs:\n  check:\n    steps:\n      - ${step}\n`,
});

export const ci: Dimension = {
  number: 26,
  title: 'CI pipeline',
  category: 'infrastructure',
  applies: appliesIf(
    answersForCi,
    'CI is judged with applications, and with a library at the root that has tests.',
  ),
  evidence: (facts) => [
    ['CI runs the tests', stepThatDoes('test', facts)?.at],
    ['CI runs a linter', stepThatDoes('lint', facts)?.at],
    ['CI scans for vulnerabilities', stepThatDoes('scan', facts)?.at],
  ],
  notes: unreadNote,
  judgement: 'Whether a failed pipeline stops a merge, and whether releases are signed.',
  rules: [
    defineRule({
      id: 'readiness/ci-without-tests',
      severity: 'critical',
      confidence: 'inferred',

      traits: { vetoes: true, asksFor: 'ci' },
      summary: 'No pipeline runs the tests on a push or a pull request.',
      why: 'A change that breaks the tests can be merged.',
      remedy: 'Run the tests in CI. If it is configured elsewhere, say so under "provided".',
      examples: () =>
        inEachLanguage({
          go: {
            bad: {
              ...goService(),
              ...workflow('run: make check'),
              Makefile: 'check:\n\tgo vet ./...\n',
            },
            good: {
              ...goService(),
              ...workflow('run: make check'),
              Makefile: 'check: unit\nunit:\n\tgo test ./...\n',
            },
          },
          typescript: {
            bad: {
              ...tsService(),
              ...workflow('run: npm test'),
              'package.json': '{ "scripts": { "test": "echo none" } }\n',
            },
            good: {
              ...tsService(),
              ...workflow('run: npm test'),
              'package.json': '{ "scripts": { "test": "vitest run" } }\n',
            },
          },
          nearMiss: { ...tsService(), ...workflow('run: npx nx affected -t lint,test') },
        }),
      needs: NEEDS,
      check: (facts) =>
        lacking(
          'test',
          facts,
          facts.pipelines.length === 0
            ? 'No CI pipeline was found.'
            : `No step that tests a change was detected in ${listSome(facts.pipelines.map(({ path }) => path))}.`,
        ),
    }),
    defineRule({
      id: 'readiness/ci-without-lint',
      severity: 'high',
      confidence: 'inferred',

      traits: { asksFor: 'ci' },
      summary: 'No pipeline runs a linter.',
      why: 'A linter that runs only by hand is soon ignored.',
      remedy: 'Add a lint step.',
      examples: () =>
        inEachLanguage({
          any: {
            bad: {
              ...goService(),
              ...workflow('run: echo lint'),
              '.golangci.yml': 'version: "2"\n',
            },
            good: { ...goService(), ...workflow('uses: golangci/golangci-lint-action@v8') },
          },
          nearMiss: goService(),
        }),
      needs: [...NEEDS, 'inherited', 'packageJsons', 'taskCommands'],
      check: (facts) =>
        (facts.pipelines.length > 0
          ? lacking('lint', facts, 'No lint step was detected in CI.')
          : []
        ).map(
          // With no linter at all, no-linter names the cause. CI that checks nothing gets ci-without-tests.
          (violation) => ({
            ...violation,
            ...((!linter(facts) || !stepThatDoes('test', facts)) && OPTIONAL),
          }),
        ),
    }),
    defineRule({
      id: 'readiness/ci-without-security-scan',
      severity: 'medium',
      standing: 'optional',
      confidence: 'inferred',

      traits: { asksFor: 'ci' },
      summary:
        "No pipeline scans the code or its dependencies. A scan that the host's settings start cannot be seen.",
      why: 'Known vulnerabilities ship unnoticed.',
      remedy: 'Run govulncheck, npm audit, CodeQL or their like.',
      examples: () =>
        inEachLanguage({
          any: {
            bad: { ...goService(), ...workflow('run: go test ./...') },
            good: { ...goService(), ...workflow('run: govulncheck ./...') },
          },
          nearMiss: { ...goService(), ...workflow('run: govulncheck ./...', 'workflow_dispatch') },
        }),
      needs: NEEDS,
      check: (facts) =>
        facts.pipelines.length > 0
          ? lacking('scan', facts, 'No security scan was detected in CI.')
          : [],
    }),
  ],
};
