import {
  isWithin,
  joinPath,
  memoise,
  nameOf,
  parentOf,
  readText,
  selfAndAncestors,
  type Project,
  type Snapshot,
  type Workspace,
} from '#core';
import { commandsInMakefiles, type Words } from '#readers/build-files';
import type { ProjectFacts } from './plan/project-facts';

const CONFIG_NAMES = [
  '*.config.*',
  '*.preset.*',
  '.babelrc*',
  '.editorconfig',
  '.env*',
  '.eslint*',
  '.golangci.*',
  '.npmrc',
  '.prettier*',
  '.swcrc',
  'biome.json*',
  'go.mod',
  'go.sum',
  'go.work*',
  'package.json',
  'tsconfig*.json',
  'vitest.*',
];

/** The settings that tools look for in the folders above a project. */
export const CONFIG_GLOB = `{${CONFIG_NAMES.join(',')}}`;

const REFERRING_CONFIG =
  /\.(config|preset)\.[cm]?[jt]s$|^tsconfig.*\.json$|^\.(eslint|prettier|babel)rc/;
const RELATIVE_PATH = /(?<=^|[\s'"=>)])\/?(\.{1,2}\/[\w./@-]*\w)/gm;
const IMPLIED_ENDINGS = ['', '.js', '.ts', '.json', '/index.js', '/index.ts'];

const isMakefilePart = (file: string): boolean => /\.(mk|make)$|(^|\/)Makefile\.\w+$/.test(file);

const projectsByRoot = memoise(
  ({ projects }: Workspace) => new Map(projects.map((project) => [project.root, project])),
);
const makefileParts = memoise((project: Project) => project.files.filter(isMakefilePart));
const referringConfigs = memoise((project: Project) =>
  project.files.filter(
    (file) => parentOf(file) === project.root && REFERRING_CONFIG.test(nameOf(file)),
  ),
);
const ownedFiles = memoise((project: Project) => new Set(project.files));
const mentionCache = memoise<Snapshot, Map<string, Promise<string[]>>>(() => new Map());

/** The project and those around it, which hold what projects share. */
function selfAndParents({ workspace, project }: ProjectFacts): Project[] {
  const parents = selfAndAncestors(project.root).slice(1);
  return [project, ...parents.flatMap((root) => projectsByRoot(workspace).get(root) ?? [])];
}

/** Includes are computed, so any shared part may be in use. */
function makefiles(facts: ProjectFacts): string[] {
  if (facts.makefile === undefined) return [];
  return [facts.makefile, ...selfAndParents(facts).flatMap(makefileParts)];
}

export async function makefileCommands(facts: ProjectFacts): Promise<Words[]> {
  const texts = await Promise.all(
    makefiles(facts).map((file) => readText(facts.workspace.snapshot, file)),
  );
  return commandsInMakefiles(texts);
}

/** Paths and globs outside the project that its commands, makefiles and tool settings name. */
export async function filesUsedFromOutside(
  facts: ProjectFacts,
  commands: readonly Words[],
): Promise<string[]> {
  const { snapshot } = facts.workspace;
  const { root } = facts.project;
  const owners = selfAndParents(facts);
  const isShared = (file: string): boolean =>
    owners.slice(1).some((owner) => ownedFiles(owner).has(file));

  const named = commands
    .flat()
    .filter((word) => word.startsWith('../'))
    .map((word) => joinPath(root, word));
  const folders = named.filter((path) => snapshot.hasDirectory(path) && !isWithin(path, root));
  const used = new Set([
    ...makefiles(facts),
    ...owners.flatMap(referringConfigs),
    ...named.filter((path) => snapshot.has(path)),
  ]);
  // The set grows as it is walked, which follows a shared file's own imports.
  for (const file of used) {
    // Other projects' sources, such as a tsconfig's path aliases, arrive through the graph.
    const anywhere = file === facts.makefile;
    for (const other of await mentionsIn(snapshot, file))
      if (anywhere || isShared(other)) used.add(other);
  }
  const outside = [...used].filter((file) => !ownedFiles(facts.project).has(file));
  return [...outside, ...folders.map((folder) => `${folder}/**/*`)].sort();
}

function mentionsIn(snapshot: Snapshot, file: string): Promise<string[]> {
  const cache = mentionCache(snapshot);
  const mentions =
    cache.get(file) ??
    readText(snapshot, file).then(
      (text) =>
        Array.from(text.matchAll(RELATIVE_PATH), ([, path = '']) => joinPath(parentOf(file), path))
          .flatMap((path) => IMPLIED_ENDINGS.map((ending) => path + ending))
          .filter((path) => snapshot.has(path)),
      // A binary file mentions nothing.
      () => [],
    );
  cache.set(file, mentions);
  return mentions;
}
