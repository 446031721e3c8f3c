import type { PackageManagerCommands } from '../package-manager';

/** What a pipeline needs to know about the workspace. */
export interface Pipeline {
  manager: PackageManagerCommands;
  /** Whether package.json pins the package manager, for Corepack to install. */
  pinsManager: boolean;
  /** The branch that changes are merged into. */
  branch: string;
  verifyTarget: string;
  nodeVersion: string;
  /** A go.mod or go.work that says which Go to install, if the workspace has Go. */
  goVersionFile: string | undefined;
  /** The workspace's path in its repository. */
  directory: string;
}

export const REPORTS = 'gates-report';

/** `report` exits as the run did, and that has already decided the job. */
export function reportCommands({ manager }: Pipeline, files: Record<string, string>): string[] {
  return Object.entries(files).map(
    ([format, file]) =>
      `${manager.exec} nx-gates report --format ${format} --output ${REPORTS}/${file} > /dev/null || true`,
  );
}

export function installCommands({ manager, pinsManager }: Pipeline): string[] {
  const { name, cleanInstall, isModernYarn } = manager;
  if (name === 'npm' || (name === 'yarn' && !isModernYarn)) return [cleanInstall];
  const viaCorepack = name !== 'bun' && (pinsManager || isModernYarn);
  return [viaCorepack ? 'corepack enable' : `npm install --global ${name}`, cleanInstall];
}
