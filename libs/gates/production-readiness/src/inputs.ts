import {
  groupBy,
  isGoFile,
  memoise,
  parentOf,
  type GateInputs,
  type PlanContext,
  type Snapshot,
} from '#core';
import { LOCKFILES, MAKEFILE_NAMES } from '#readers/build-files';
import { isPipelineFile, PIPELINE_GLOBS } from '#readers/delivery';
import { importedGoFolders } from '#system/facts';
import { customRules } from './custom';
import { isJudged } from './judged-files';

type Plan = PlanContext<unknown>;

export const LINT_CONFIGS = [
  ...['yml', 'yaml', 'toml', 'json'].map((extension) => `.golangci.${extension}`),
  ...['js', 'mjs', 'cjs', 'ts', 'mts', 'cts'].flatMap((extension) => [
    `eslint.config.${extension}`,
    `oxlint.config.${extension}`,
    `xo.config.${extension}`,
  ]),
  ...['', '.js', '.cjs', '.json', '.yml', '.yaml'].map((extension) => `.eslintrc${extension}`),
  'staticcheck.conf',
  'revive.toml',
  'biome.json',
  'biome.jsonc',
  '.oxlintrc.json',
  '.oxlintrc.jsonc',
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
/** Every project repeats these in Nx's graph, so names that share a stem become `stem.*`. */
function byStem(names: readonly string[]): string[] {
  const stems = groupBy(names, (name) => name.replace(/(?<=.)\.\w+$/, '.*'));
  return Array.from(stems, ([stem, same]) => (same.length > 1 ? stem : same[0]));
}

/** The scripts that CI is followed into. */
const SCRIPT_GLOBS = ['*.{sh,mk}', '{scripts,ci,hack,mk,make,.github}/**/*.{sh,mk}', '.ci/*'];
const SCRIPT = /^((scripts|ci|hack|mk|make|\.github)\/.*|[^/]*)\.(sh|mk)$|^\.ci\/[^/]+$/;

export const ciFilesOf = memoise((snapshot: Snapshot) => ({
  pipelines: snapshot.files.filter(isPipelineFile),
  scripts: snapshot.files.filter((file) => SCRIPT.test(file)),
}));

const INHERITED = [
  ...[
    'package.json',
    'go.mod',
    'go.sum',
    'go.work',
    'tsconfig.json',
    'tsconfig.base.json',
    'jsconfig.json',
  ],
  ...Object.keys(LOCKFILES),
  ...LINT_CONFIGS,
  ...LICENSES,
  ...TASK_FILES,
];

/** What says how a project is built, checked and shipped. */
export const DELIVERY_INPUTS: GateInputs = {
  // Those that the gate judges count already.
  projectFiles: [`{${byStem(INHERITED.filter((name) => !isJudged(name))).join(',')}}`],
  inheritedFiles: byStem(INHERITED),
  workspaceFiles: [...PIPELINE_GLOBS, ...SCRIPT_GLOBS],
};

/** Whether a change to CI, to a custom rule or to an imported Go package can change the audit. */
export async function isReachedBy(touched: readonly string[], plan: Plan): Promise<boolean> {
  if (touched.some(isPipelineFile) || customRules.areAmong(touched)) return true;
  const folders = touched.filter(isGoFile).map(parentOf);
  const imported = folders.length > 0 ? await importedGoFolders(plan) : undefined;
  return folders.some((folder) => imported?.has(folder));
}
