import {
  createSnapshot,
  isWithin,
  listSome,
  memoise,
  projectNameOf,
  projectRootOf,
  touchedPaths,
  type ChangedFile,
  type GateContext,
  type KnownChange,
  type Workspace,
} from '#core';
import { isCodeFile, isLeftOutByFolder, notesOnSyntax, parseFiles, type Role } from '#languages';
import { readTexts, type ProjectText } from '#rules';
import type { CodeReviewOptions } from '../options';
import { LineDiff, linesOf } from './line-diff';
import { Tree } from './tree';

export type Context = GateContext<CodeReviewOptions>;

/** One text file of the change. A side is missing where the file was added or deleted. */
export interface FileEdit {
  path: string;
  role: Role;
  before?: ProjectText;
  after?: ProjectText;
  diff: LineDiff;
}

/** One project's part of a change. */
export interface Review {
  context: Context;
  edits: FileEdit[];
  before: Tree;
  after: Tree;
  /** What changed in every project. */
  changed: readonly ChangedFile[];
  /** The project that holds a file, by name. */
  projectOf: (file: string) => string;
  notes: string[];
}

/** Machines write these, and nobody reviews them. */
const LOCKFILE =
  /(^|\/)(package-lock\.json|npm-shrinkwrap\.json|pnpm-lock\.yaml|go(\.work)?\.sum)$|\.lock$/;

const NO_FILES = createSnapshot({
  kind: 'commit',
  files: [],
  isLink: () => false,
  read: () => Buffer.alloc(0),
});

const treeOf = memoise(({ snapshot }: Workspace) => new Tree(snapshot));
const baseTreeOf = memoise((after: Tree) =>
  memoise(async (change: KnownChange) => {
    const touched = new Set(touchedPaths(change.files));
    return new Tree(await change.before(), (file) => (touched.has(file) ? undefined : after));
  }),
);

export async function openReview(context: Context): Promise<Review> {
  const { workspace, project } = context;
  const change = await context.sinceBase();
  const changed = change.known
    ? change.files
    : project.files.map((path): ChangedFile => ({ path, status: 'added' }));
  const own = changed.filter(isInScope(context));
  const after = treeOf(workspace);
  const before =
    change.known && own.length > 0 ? await baseTreeOf(after)(change) : new Tree(NO_FILES);
  const notes = change.known ? [] : [`${change.reason} Every file was reviewed as new.`];

  const [olds, news] = await Promise.all([
    readSide(
      before,
      project.root,
      own.map(({ from, path }) => from ?? path),
      false,
    ),
    readSide(
      after,
      project.root,
      own.map(({ path }) => path),
      true,
    ),
  ]);
  const edits = own.flatMap(({ path, from }): FileEdit[] => {
    const [old, now] = [olds.get(from ?? path), news.get(path)];
    const role = (now ?? old)?.role;
    if (role === undefined) return [];
    const diff = new LineDiff(linesOf(old?.text ?? ''), linesOf(now?.text ?? ''));
    return [{ path, role, before: old, after: now, diff }];
  });
  const aside = own
    .map(({ path }) => path)
    .filter((path) => isCodeFile(path) && isLeftOutByFolder(project.root, path));
  if (aside.length > 0)
    notes.push(`Not reviewed as production code, by their folder: ${listSome(aside)}.`);
  const written = edits.filter(({ role }) => role === 'production' || role === 'test');
  notes.push(...notesOnSyntax(await after.files(pathsOn('after', written))));
  const projectOf = (file: string): string => projectNameOf(workspace, file);
  return { context, edits, before, after, changed, projectOf, notes };
}

function isInScope({ workspace, project, scope }: Context): (file: ChangedFile) => boolean {
  const owned = new Set(project.files);
  const listed = 'changed' in scope ? new Set(touchedPaths(scope.changed)) : undefined;
  return ({ path, status }) => {
    const isOwn =
      status === 'deleted'
        ? projectRootOf(workspace, path) === project.root && !workspace.config.ignores(path)
        : owned.has(path);
    const isAsked =
      'paths' in scope ? scope.paths.some((named) => isWithin(named, path)) : listed?.has(path);
    return isOwn && isAsked !== false && !LOCKFILE.test(path);
  };
}

/** Pictures and the like are left out. New code that cannot be read or parsed is an error. */
async function readSide(
  tree: Tree,
  root: string,
  paths: readonly string[],
  isNew: boolean,
): Promise<Map<string, ProjectText>> {
  const present = paths.filter((path) => tree.snapshot.has(path));
  const texts = await Promise.all(present.map((path) => tree.text(path)));
  const wanted = present.filter(
    (path, index) => texts[index] !== undefined || (isNew && isCodeFile(path)),
  );
  const read = await readTexts(tree.snapshot, root, wanted, []);
  for (const text of isNew
    ? read.filter(({ path, role }) => role === 'production' && isCodeFile(path))
    : [])
    if (!(await tree.file(text.path))) await parseFiles([text]);
  return new Map(read.map((text) => [text.path, text]));
}

/** The edits to code of these roles. */
export function codeEdits({ edits }: Review, ...roles: Role[]): FileEdit[] {
  return edits.filter(({ path, role }) => roles.includes(role) && isCodeFile(path));
}

/** The paths that the edited files have on one side. */
export function pathsOn(side: Side, edits: readonly FileEdit[]): string[] {
  return edits.flatMap((edit) => edit[side]?.path ?? []);
}

export type Side = 'before' | 'after';

/** The profile is set once, on the readiness audit, and holds for the review too. */
export function isRing({ context: { workspace } }: Review): boolean {
  return workspace.config.gates['production-readiness']?.profile === 'ring';
}
