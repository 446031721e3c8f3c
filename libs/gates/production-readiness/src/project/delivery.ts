import type { Location } from '#core';
import type { GoDirective, MakeTargets, PackageJson, Words } from '#readers/build-files';
import type { Dockerfile, Pipeline } from '#readers/delivery';

/** What CI runs, directly or through make, a task, a package script or a shell script. */
export interface CiCommand {
  /** An action or an image has its name as its only word. */
  kind: 'command' | 'action' | 'image';
  words: Words;
  /** The tasks, scripts or actions that it hands its work to, and that could not be read. */
  unread: readonly string[];
  at: Location;
  runsOnChanges: boolean;
}

export interface Manifest<Content> {
  path: string;
  text: string;
  /** Whether it is the project's own, and not one above it. */
  own: boolean;
  content: Content;
}

export interface Delivery {
  dockerfiles: readonly Dockerfile[];
  pipelines: readonly Pipeline[];
  ciCommands: () => readonly CiCommand[];
  /** What the project's package scripts and tasks run. */
  taskCommands: () => readonly Words[];
  /** From the project's folder up to the root. */
  packageJsons: readonly Manifest<PackageJson>[];
  goMod: Manifest<GoDirective[]> | undefined;
  /** The targets of its makefile and of those above it. */
  makeTargets: MakeTargets;
  /** The nearest of these files, in the project's folder or above it. */
  inherited: (names: readonly string[]) => string | undefined;
}
