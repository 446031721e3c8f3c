import type { Code } from '#analysis';
import type { Node } from '#languages';

export interface ProjectCode {
  /** The project's production code. */
  code: Code;
  /** That, and the workspace libraries that it imports. */
  wide: Code;
  /** Whether the program can reach this code. */
  isLive: (node: Node) => boolean;
  /** Nx's `projectType`, where project.json gives one. */
  declared: unknown;
  /** What could not be parsed. */
  notes: string[];
}
