import type { Location, Project, Rule, Violation } from '#core';
import type { Code } from '#analysis';
import type { Node } from '#languages';
import type { CommittedFacts, HoldsSecret, SecretFacts, TenantFacts } from '#rules';
import type { ProjectRoutes } from '#system/routes';
import type { RunsOnServer } from '#system/sides';
import type { Capability, ReadinessOptions } from './options';
import type { Delivery } from './project/delivery';
import type { ProjectKind } from './project/kind';

/** What a rule of the audit can ask for. */
export interface ReadinessFacts
  extends SecretFacts, CommittedFacts, Pick<TenantFacts, 'multiTenant'>, ProjectRoutes, Delivery {
  guardedHandlers: () => ReadonlySet<Node>;
  project: Project;
  options: ReadinessOptions;
  kind: ProjectKind;
  /** The project's code and the workspace libraries that it imports. Use it for credit only. */
  wide: Code;
  /** Notes on what could not be read or parsed. */
  unread: readonly string[];
  testFiles: readonly string[];
  /** The file that a finding about the whole project is reported on. */
  anchor: string;
  /** Whether the program can reach this code. */
  isLive: (node: Node) => boolean;
  runsOnServer: RunsOnServer;
  /** Where the project gets a capability from. */
  evidenceOf: (capability: Capability) => Location | undefined;
}

/** What shows that a project has a capability. */
export type CapabilityFacts = Pick<
  ReadinessFacts,
  | 'code'
  | 'wide'
  | 'options'
  | 'texts'
  | 'isLive'
  | 'kind'
  | 'runsOnServer'
  | keyof ProjectRoutes
  | keyof Delivery
>;

export interface ReadinessTraits {
  /** The number of the dimension that it counts in. A dimension gives it to the rules that it lists. */
  dimension?: number;
  /** A violation rules out "Production Ready", as a critical one does. */
  vetoes?: boolean;
  /** It demands one vendor's libraries or layout, so it runs only under `profile: ring`. */
  ring?: boolean;
  /** The capability that it asks for. It does not run when the config says who provides that. */
  asksFor?: Capability;
}

export type ReadinessRule = Rule<ReadinessFacts, ReadinessTraits, Violation & HoldsSecret>;
