import { asRecord, asStrings, joinPath, selfAndAncestors, type Snapshot } from '#core';
import { readJsonObject } from './json';

export interface PackageJson {
  name?: string;
  scripts: Record<string, string>;
  /** The names in every kind of dependency list. */
  dependencies: string[];
  workspaces: string[];
  /** The whole file, for the keys in which tools keep their settings. */
  raw: Record<string, unknown>;
}

const DEPENDENCY_LISTS = [
  'dependencies',
  'devDependencies',
  'peerDependencies',
  'optionalDependencies',
];

export async function readPackageJson(
  snapshot: Snapshot,
  directory: string,
): Promise<PackageJson | undefined> {
  const raw = await readJsonObject(snapshot, joinPath(directory, 'package.json'));
  if (!raw) return undefined;
  const scripts = Object.entries(asRecord(raw.scripts)).filter(
    (entry): entry is [string, string] => typeof entry[1] === 'string',
  );
  return {
    name: asStrings(raw.name)[0],
    scripts: Object.fromEntries(scripts),
    dependencies: DEPENDENCY_LISTS.flatMap((list) => Object.keys(asRecord(raw[list]))),
    workspaces: asStrings(asRecord(raw.workspaces).packages ?? raw.workspaces),
    raw,
  };
}

export const PACKAGE_MANAGERS = ['npm', 'pnpm', 'yarn', 'bun'] as const;
export type PackageManager = (typeof PACKAGE_MANAGERS)[number];

export function isPackageManager(program: string): boolean {
  return PACKAGE_MANAGERS.some((manager) => manager === program);
}

export const LOCKFILES: Record<string, PackageManager> = {
  'pnpm-lock.yaml': 'pnpm',
  'yarn.lock': 'yarn',
  'bun.lock': 'bun',
  'bun.lockb': 'bun',
  'package-lock.json': 'npm',
  'npm-shrinkwrap.json': 'npm',
};

/** The package manager of a folder, and the folder whose install serves it. */
export async function findPackageManager(
  snapshot: Snapshot,
  directory: string,
): Promise<{ name: PackageManager; installRoot: string }> {
  for (const installRoot of selfAndAncestors(directory)) {
    const [declared] = asStrings(
      (await readPackageJson(snapshot, installRoot))?.raw.packageManager,
    );
    const name =
      PACKAGE_MANAGERS.find((manager) => declared?.startsWith(`${manager}@`)) ??
      Object.entries(LOCKFILES).find(([file]) => snapshot.has(joinPath(installRoot, file)))?.[1];
    if (name) return { name, installRoot };
  }
  return { name: snapshot.has('pnpm-workspace.yaml') ? 'pnpm' : 'npm', installRoot: '.' };
}
