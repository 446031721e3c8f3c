import { isScriptFile, joinPath, nameOf, selfAndAncestors } from '#core';
import { LOCKFILES } from '#readers/build-files';
import {
  BIOME,
  ESLINT,
  findSetUp,
  nodeTests,
  onFiles,
  PRETTIER,
  type ProjectFacts,
  type Step,
} from '#toolchain';
import type { DefaultPlan, Stack } from './stack';
import { typecheck } from './typescript';

async function withBiome(facts: ProjectFacts, verb: string): Promise<Step[] | undefined> {
  const cwd = await findSetUp(facts, BIOME);
  if (cwd === undefined) return undefined;
  const files = facts.project.files.filter(isScriptFile);
  const checkedNothing: Step['checkedNothing'] = (output) =>
    output.includes('Checked 0 files') ? 'Biome ignores all its files' : undefined;
  return [onFiles(['biome', verb, '--no-errors-on-unmatched'], cwd, files, { checkedNothing })];
}

async function lint(facts: ProjectFacts): Promise<DefaultPlan> {
  const cwd = await findSetUp(facts, ESLINT);
  if (cwd === undefined) return (await withBiome(facts, 'lint')) ?? 'no linter is configured';
  const checkedNothing: Step['checkedNothing'] = (output, files) =>
    output.split('File ignored ').length > files.length
      ? 'ESLint ignores all its files'
      : undefined;
  return [onFiles(['eslint'], cwd, facts.project.files.filter(isScriptFile), { checkedNothing })];
}

async function format(facts: ProjectFacts): Promise<DefaultPlan> {
  const { workspace, project } = facts;
  const setUp = await findSetUp(facts, PRETTIER);
  if (setUp === undefined)
    return (await withBiome(facts, 'format')) ?? 'no formatter is configured';
  // Prettier reads its ignore file from where it runs, and refuses a link that is named to it.
  const cwd = selfAndAncestors(project.root).find((at) =>
    workspace.snapshot.has(joinPath(at, '.prettierignore')),
  );
  const files = project.files.filter(
    (file) =>
      !(nameOf(file) in LOCKFILES) &&
      !file.startsWith('.gates/') &&
      !workspace.snapshot.isOpaque(file),
  );
  return [onFiles(['prettier', '--check', '--ignore-unknown'], cwd ?? setUp, files)];
}

export const nodeStack: Stack = {
  owns: isScriptFile,
  checks: { lint, typecheck, format, unit: nodeTests },
};
