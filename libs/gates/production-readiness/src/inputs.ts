import {
  isWithin,
  joinPath,
  memoise,
  selfAndAncestors,
  type GateInputs,
  type PlanContext,
  type Snapshot,
} from '#core';
import { findGoModule, localGoModules, LOCKFILES, MAKEFILE_NAMES } from '#readers/build-files';
import { isPipelineFile, PIPELINE_GLOBS } from '#readers/delivery';
import { CUSTOM_RULES_FOLDER, JUDGED_GLOBS } from './judged-files';

type Plan = PlanContext<unknown>;

export const LINT_CONFIGS = [
  ...['yml', 'yaml', 'toml', 'json'].map((extension) => `.golangci.${extension}`),
  ...['js', 'mjs', 'cjs', 'ts', 'mts'].map((extension) => `eslint.config.${extension}`),
  ...['', '.js', '.cjs', '.json', '.yml', '.yaml'].map((extension) => `.eslintrc${extension}`),
  'staticcheck.conf',
  'revive.toml',
  'biome.json',
  'biome.jsonc',
  '.oxlintrc.json',
  'tslint.json',
  'deno.json',
];
export const LICENSES = ['LICENSE', 'LICENSE.md', 'LICENSE.txt'];
export const TASK_FILES = [
  ...MAKEFILE_NAMES,
  'Taskfile.yml',
  'Taskfile.yaml',
  'justfile',
  'magefile.go',
];
export const TSCONFIGS = ['tsconfig.json', 'tsconfig.base.json', 'jsconfig.json'];

/** Files that serve a project from its own folder, or from any folder above it. */
const INHERITED = [
  'package.json',
  'go.mod',
  'go.sum',
  'go.work',
  ...Object.keys(LOCKFILES),
  ...LINT_CONFIGS,
  ...LICENSES,
  ...TASK_FILES,
  ...TSCONFIGS,
];

/** The scripts that CI is followed into. */
const SCRIPT_GLOBS = ['*.{sh,mk}', '{scripts,ci,hack,mk,make,.github}/**/*.{sh,mk}', '.ci/*'];
const SCRIPT = /^((scripts|ci|hack|mk|make|\.github)\/.*|[^/]*)\.(sh|mk)$|^\.ci\/[^/]+$/;

export const ciFilesOf = memoise((snapshot: Snapshot) => ({
  pipelines: snapshot.files.filter(isPipelineFile),
  scripts: snapshot.files.filter((file) => SCRIPT.test(file)),
}));

/** The folders of the Go modules whose packages the project can import. */
export async function goModulesAround({
  workspace: { snapshot },
  project,
}: Plan): Promise<string[]> {
  if (!project.files.some((file) => file.endsWith('.go'))) return [];
  const root = findGoModule(snapshot, project.root);
  return root === undefined ? [] : [root, ...(await localGoModules(snapshot, root))];
}

export async function inputsOf(plan: Plan): Promise<GateInputs> {
  const { root } = plan.project;
  const modules = await goModulesAround(plan);
  return {
    projectFiles: JUDGED_GLOBS,
    workspaceFiles: [
      ...selfAndAncestors(root).map((folder) => joinPath(folder, `{${INHERITED.join(',')}}`)),
      ...modules.flatMap((module) => [joinPath(module, '**/*.go'), joinPath(module, 'go.mod')]),
      ...PIPELINE_GLOBS,
      ...SCRIPT_GLOBS,
      `${CUSTOM_RULES_FOLDER}/*`,
    ],
    dependencyFiles: true,
  };
}

/** Whether a change to CI, to a custom rule or to a shared Go module can change the audit. */
export async function isReachedBy(touched: readonly string[], plan: Plan): Promise<boolean> {
  if (touched.some((file) => isPipelineFile(file) || isWithin(CUSTOM_RULES_FOLDER, file)))
    return true;
  const others = (await goModulesAround(plan)).filter((module) => module !== plan.project.root);
  return touched.some(
    (file) => file.endsWith('.go') && others.some((module) => isWithin(module, file)),
  );
}
