import {
  isSourceFile,
  projectRootOf,
  touchedPaths,
  unique,
  type KnownChange,
  type Workspace,
} from '#core';
import type { OpenWorkspace } from '#engine/workspace';
import { roleInProject } from '#languages';
import { loadMasker } from '#rules';
import { cleanOutput, excerptOf } from '#toolchain';
import type { Content } from '../git/content';
import type { CycleHost } from '../host';
import type { Condition, CycleState } from '../state/state';
import type { Step } from '../state/steps';

/** What one step judges. */
export interface Work {
  host: CycleHost;
  workspace: OpenWorkspace;
  content: Content;
  state: CycleState;
  step: Step;
  tree: string;
  since(start: 'subtask' | 'task' | 'cycle'): Promise<KnownChange>;
}

export interface Verdict {
  conditions: Condition[];
  /** The record's own fields, as the state's format names them. */
  facts?: Record<string, unknown>;
  /** Set where the step only asks for work that nobody has tried yet. */
  asks?: boolean;
  /** Set where no implementer could help. */
  needsPerson?: boolean;
  /** Set where the test that was seen failing is no longer the one that is there. */
  reopensRed?: boolean;
}

type Outcome = (name: string, detail: string) => Condition;

export const passed: Outcome = (name, detail) => ({ name, outcome: 'passed', detail });
export const failed: Outcome = (name, detail) => ({ name, outcome: 'failed', detail });
export const notChecked: Outcome = (name, detail) => ({ name, outcome: 'not-checked', detail });
export const notApplicable: Outcome = (name, detail) => ({
  name,
  outcome: 'not-applicable',
  detail,
});
/** Something is not there, and a person may say that it need not be. */
export const absent: Outcome = (name, detail) => ({ ...failed(name, detail), excusable: true });

/** The start of a command's output, fit to be stored. */
export async function printed({ host }: Pick<Work, 'host'>, output: string): Promise<string[]> {
  const text = excerptOf(cleanOutput(output, [host.root])).join('\n');
  return text.trim() === '' ? [] : (await loadMasker([{ text }]))(text).split('\n');
}

export function isShipped(workspace: Workspace, file: string): boolean {
  return (
    isSourceFile(file) &&
    !workspace.config.ignores(file) &&
    roleInProject(projectRootOf(workspace, file), file) === 'production'
  );
}

export function presentPaths({ files }: KnownChange): string[] {
  return files.filter(({ status }) => status !== 'deleted').map(({ path }) => path);
}

/** The roots of the projects in which anything but a document changed. */
export function touchedProjects(workspace: Workspace, { files }: KnownChange): string[] {
  const touched = touchedPaths(files).filter((file) => !/\.mdx?$/i.test(file));
  return unique(touched.map((file) => projectRootOf(workspace, file)));
}
