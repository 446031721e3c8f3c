import { asRecord, asStrings, isWithin, joinPath, parentOf, relativePath } from '#core';
import { readJsonObject } from '#readers/build-files';
import { includesNestedScripts } from '../plan/nested-reach';
import { isInNestedProject, type ProjectFacts } from '../plan/project-facts';
import { SCRATCH_FILE, type Step } from '../plan/step';
import { isTypeScriptFile } from '../source-files';
import { toolStep, type DefaultPlan } from './stack';

interface TsConfig {
  file: string;
  /** Undefined when it names none, and so takes everything below it. */
  sources: string[] | undefined;
  references: string[];
}

async function readTsConfig(
  { workspace }: ProjectFacts,
  file: string,
): Promise<TsConfig | undefined> {
  const json = await readJsonObject(workspace.snapshot, file);
  if (!json) return undefined;
  const references = (Array.isArray(json.references) ? json.references : [])
    .flatMap((reference) => asStrings(asRecord(reference).path))
    .map((path) => joinPath(parentOf(file), path, path.endsWith('.json') ? '' : 'tsconfig.json'));
  const named = json.files !== undefined || json.include !== undefined;
  return {
    file,
    references,
    sources: named ? [json.files, json.include].flatMap(asStrings) : undefined,
  };
}

export async function typecheck(facts: ProjectFacts): Promise<DefaultPlan> {
  const { project } = facts;
  const main = await readTsConfig(facts, joinPath(project.root, 'tsconfig.json'));
  if (!main) return 'no tsconfig.json';
  if (project.files.some((file) => /\.(svelte|astro)$/.test(file))) {
    return 'tsc cannot read its components: add a typecheck script';
  }

  const isOwn = (file: string): boolean =>
    isWithin(project.root, file) && !isInNestedProject(facts, file);
  // A "solution" config has no sources, and tsc would pass it without reading a file.
  const parts =
    main.sources?.length === 0
      ? await Promise.all(main.references.filter(isOwn).map((file) => readTsConfig(facts, file)))
      : [main];
  // Test runners compile tests with their own settings, so a config for tests is often unkept.
  const configs = parts
    .filter((part) => part !== undefined)
    .filter(
      ({ file }) => !/\.(spec|test|editor|storybook)[./]/.test(relativePath(project.root, file)),
    );

  if (configs.length === 0) return 'its tsconfig.json names no sources of its own';
  if (configs.some(({ references }) => !references.every(isOwn))) {
    return 'its tsconfig needs other projects built first: add a typecheck target';
  }
  const coversOthers = ({ file, sources = ['.'] }: TsConfig): boolean =>
    includesNestedScripts(sources, parentOf(file), facts);
  if (configs.some(coversOthers)) return 'its tsconfig.json covers other projects';

  const tool = project.files.some((file) => file.endsWith('.vue')) ? 'vue-tsc' : 'tsc';
  const hasTypeScript = project.files.some(isTypeScriptFile);
  return configs.map(({ file }): Step => {
    const command = [tool, '-p', relativePath(project.root, file), '--noEmit'];
    // Even with --noEmit, an incremental project writes its build state.
    const quietly = ['--incremental', '--tsBuildInfoFile', SCRATCH_FILE, '--pretty', 'false'];
    return toolStep([...command, ...quietly], project.root, {
      display: command.join(' '),
      checkedNothing: (output) =>
        !hasTypeScript && output.includes('TS18003') ? 'no TypeScript files' : undefined,
    });
  });
}
