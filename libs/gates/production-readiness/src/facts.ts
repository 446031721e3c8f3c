import type { Location, Project } from '#core';
import type { GoDirective, MakeTargets, PackageJson, Words } from '#readers/build-files';
import type { Code, Node } from '#readers/code';
import type { Dockerfile, Pipeline } from '#readers/delivery';
import type { CommittedFacts, SecretFacts } from '#rules';
import type { Framework } from './frameworks/framework';
import type { Capability, ReadinessOptions } from './options';

export type ProjectKind = 'service' | 'worker' | 'front end' | 'library';

export interface Route {
  /** In upper case, or ANY. */
  method: string;
  /** As it is declared, without the prefix of whatever mounts its router. */
  path: string;
  node: Node;
  /** The arguments between the path and the handler, or the decorators. */
  middleware: readonly Node[];
  /** The handler's function, where it can be found. */
  handler?: Node;
}

/** A command that CI runs, directly or through make, a package script or a shell script. */
export interface CiCommand {
  words: Words;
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
  /** From the project's folder up to the root. */
  packageJsons: readonly Manifest<PackageJson>[];
  goMod?: Manifest<GoDirective[]>;
  /** The targets of its makefile and of those above it. */
  makeTargets: MakeTargets;
  /** The nearest of these files, in the project's folder or above it. */
  inherited: (names: readonly string[]) => string | undefined;
}

/** All that is known about one project. Rules are plain functions over it. */
export interface Facts extends SecretFacts, CommittedFacts, Delivery {
  project: Project;
  options: ReadinessOptions;
  kind: ProjectKind;
  frameworks: readonly Framework[];
  /** The project's code and the workspace libraries that it imports. Use it for credit only. */
  wide: Code;
  /** The project's own routes. */
  routes: readonly Route[];
  /** Those, and the ones that its libraries add for it. */
  allRoutes: readonly Route[];
  testFiles: readonly string[];
  /** The file that a finding about the whole project is reported on. */
  anchor: string;
  /** Whether the program can reach this code. */
  isLive: (node: Node) => boolean;
  /** Where the project gets a capability from. */
  evidenceOf: (capability: Capability) => Location | undefined;
}
