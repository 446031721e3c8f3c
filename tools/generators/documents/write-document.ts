import path from 'node:path';
import type { Tree } from '@nx/devkit';
import { asStrings, GatesError, listSome, toWorkspacePath } from '#core';
import { readSpecs, type DocumentType } from '#readers/specs';
import { spliceBytes } from '#workflow/fix';
import {
  likelyUpstream,
  scaffoldDocument,
  type Scaffold,
  type ScaffoldRequest,
} from '#workflow/scaffold';
import { formatWritten } from '../format-written';
import { ask } from './prompt';
import { gitUserName, openTree, type TreeWorkspace } from './tree-workspace';

export interface DocumentOptions {
  name?: string | number;
  from?: string | string[];
  project?: string;
  author?: string;
}

type Particulars = Pick<ScaffoldRequest, 'format' | 'brdType' | 'sectioned'>;

/** The whole of a generator for one document. */
export function generateDocument(
  tree: Tree,
  type: DocumentType,
  options: DocumentOptions,
  particulars: Particulars = {},
): Promise<() => void> {
  return withRemedy(async () =>
    finish(tree, [await writeDocument(tree, type, options, particulars)]),
  );
}

export async function writeDocument(
  tree: Tree,
  type: DocumentType,
  options: DocumentOptions,
  particulars: Particulars,
): Promise<Scaffold> {
  const workspace = await openTree(tree);
  const projectRoot = options.project === undefined ? undefined : workspace.rootOf(options.project);
  const { name, from } = await completed(workspace, type, options);
  const now = new Date();
  const scaffold = await scaffoldDocument(workspace, {
    ...particulars,
    type,
    name,
    projectRoot,
    from: from.map((each) => fromWorkspaceRoot(tree, workspace, each)),
    author: options.author ?? (await gitUserName(tree)),
    now: new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 19),
  });

  // The snapshot leaves out what git ignores.
  const taken = [...scaffold.created.keys()].find((file) => tree.exists(file));
  if (taken)
    throw new GatesError(
      `${taken} exists, though git ignores it.`,
      'Move it, or let git track it.',
    );
  for (const [file, text] of scaffold.created) tree.write(file, text);
  for (const { file, edits } of scaffold.edited) {
    tree.write(file, spliceBytes(file, await workspace.snapshot.read(file), edits));
  }
  return scaffold;
}

async function completed(
  workspace: TreeWorkspace,
  { layer }: DocumentType,
  options: DocumentOptions,
): Promise<{ name: string; from: string[] }> {
  const split = (value: unknown): string[] =>
    asStrings(value)
      .flatMap((each) => each.split(','))
      .map((each) => each.trim())
      .filter(Boolean);
  let from = split(options.from);
  const candidates = from.length > 0 ? [] : likelyUpstream(await readSpecs(workspace), layer);
  if (candidates.length > 0) {
    from = split(
      await ask(
        `Which document is it derived from (${listSome(candidates, 8)}, or Enter for none)?`,
      ),
    );
  }
  const name = String(options.name ?? '');
  return { from, name: name || from.length > 0 ? name : await ask(`What is the ${layer} called?`) };
}

/** A path may also be absolute, or start at the folder that the command was typed in. */
function fromWorkspaceRoot({ root }: Tree, { snapshot }: TreeWorkspace, written: string): string {
  const paths = [root, process.env.INIT_CWD ?? process.cwd()].map((base) =>
    toWorkspacePath(root, path.resolve(base, written)),
  );
  return (
    paths.find((each) => each && (snapshot.has(each) || snapshot.hasDirectory(each))) ?? written
  );
}

export async function finish(tree: Tree, scaffolds: readonly Scaffold[]): Promise<() => void> {
  await formatWritten(tree);
  // Printed at once, because a dry run skips the callback.
  for (const { id, notes } of scaffolds) for (const note of notes) console.log(`${id}: ${note}`);
  return () => {
    for (const { id, file, scores } of scaffolds) {
      console.log(
        `\n${id} is a Draft, ${scores.map(({ name, value }) => `${value}% ${name}`).join(' and ')}: ${file}`,
      );
    }
    console.log('\nFill in each [TODO: …]. Then "nx-gates fix" updates the score.\n');
  };
}

/** Nx prints only an error's message. */
export async function withRemedy<Result>(run: () => Promise<Result>): Promise<Result> {
  try {
    return await run();
  } catch (error) {
    throw error instanceof GatesError
      ? new GatesError(`${error.message} ${error.remedy}`, error.remedy)
      : error;
  }
}
