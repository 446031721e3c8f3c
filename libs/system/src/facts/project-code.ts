import type { Code } from '#analysis';
import type { ModuleResolver, Node } from '#languages';

export interface ProjectCode {
  /** The project's production code. */
  code: Code;
  /** That, and the workspace libraries that it imports. */
  wide: Code;
  /** Whether the program can reach this code. */
  isLive: (node: Node) => boolean;
  /** Nx's `projectType`, where project.json gives one. */
  declared: unknown;
  /** The project's folder. */
  root?: string;
  /** The packages that its own package.json depends on. */
  packages?: readonly string[];
  resolve?: ModuleResolver;
  /** What could not be parsed. */
  notes: string[];
}
