import { defineRule, joinPath, type Example } from '#core';
import { RING } from '#models';
import { goFile, goService, inEachLanguage, tsService } from '#rules';
import {
  aboutProject,
  DEPLOYED,
  isDeployed,
  RING_CONFIG,
  topOf,
  type Dimension,
} from '../../dimension';
import { TASK_FILES } from '../../inputs';
import type { ReadinessFacts } from '../../readiness-facts';

function taskRunner({
  inherited,
  packageJsons,
  project,
}: Pick<ReadinessFacts, 'inherited' | 'packageJsons' | 'project'>): string | undefined {
  const scripted = packageJsons.find(({ content }) =>
    Object.values(content.scripts).some((script) => !script.includes('no test specified')),
  );
  return (
    inherited(TASK_FILES) ??
    scripted?.path ??
    project.files.find((file) => file === joinPath(project.root, 'project.json'))
  );
}

export const tooling: Dimension = {
  number: 32,
  title: 'Developer tooling',
  category: 'infrastructure',
  applies: DEPLOYED,
  evidence: (facts) => [['Common tasks have names', topOf(taskRunner(facts))]],
  rules: [
    defineRule({
      id: 'readiness/no-task-runner',
      severity: 'medium',
      standing: 'optional',
      confidence: 'inferred',
      summary: 'A service has no Makefile, package scripts or Nx project.',
      why: 'Each person, and CI, builds and tests it in a way of their own.',
      remedy: 'Give the build, the tests and the linter a named task each.',
      examples: () =>
        inEachLanguage({
          go: { bad: goService(), good: { ...goService(), Makefile: 'test:\n\tgo test ./...\n' } },
          typescript: {
            bad: { ...tsService(), 'package.json': '{}\n' },
            good: { ...tsService(), 'package.json': '{ "scripts": { "test": "vitest run" } }\n' },
          },
          nearMiss: goFile('const Version = 1'),
        }),
      needs: ['anchor', 'inherited', 'kind', 'packageJsons', 'project'],
      check: (facts) =>
        isDeployed(facts) && !taskRunner(facts)
          ? [aboutProject(facts, 'No named tasks were found.')]
          : [],
    }),
    defineRule({
      id: 'readiness/ring-missing-make-targets',
      severity: 'medium',

      traits: { vetoes: true, ring: true },
      summary:
        'A service lacks Makefile targets that the Ring standards list. With no Makefile it is high.',
      why: 'The standards have every service answer to the same commands.',
      remedy: 'Add the targets.',
      blocks:
        'Under profile: ring, where there is no Makefile at all, since those standards demand one.',
      examples: () => {
        const makefile = (targets: string[]): Example => ({
          ...RING_CONFIG,
          ...goService(),
          Makefile: `${targets.join(' ')}:\n\t./scripts/$@.sh\n`,
        });
        return inEachLanguage({
          any: { bad: makefile(['build']), good: makefile(RING.makeTargets) },
          nearMiss: goService(),
        });
      },
      needs: ['anchor', 'kind', 'makeTargets'],
      *check(facts) {
        const names = [...facts.makeTargets.keys()];
        const missing = RING.makeTargets.filter(
          (target) => !names.some((name) => name === target || name.startsWith(`${target}-`)),
        );
        if (!isDeployed(facts) || missing.length === 0) return;
        yield names.length === 0
          ? { ...aboutProject(facts, 'There is no Makefile.'), severity: 'high' }
          : aboutProject(facts, `The Makefile lacks ${missing.join(', ')}.`);
      },
    }),
  ],
};
