import type * as v from 'valibot';
import type { GateContext, PlanContext } from './context';
import type { GatesError } from './errors';
import type { Fact } from './facts/fact';
import type { Finding, Severity } from './finding';
import type { Details } from './result';
import type { RuleInfo, RuleViolation } from './rule';
import type { Snapshot } from './snapshot/snapshot';

/** The light half of a gate. Inference and hooks load every manifest, so it imports no parser. */
export interface GateManifest<Options extends object = object> {
  name: string;
  description: string;
  /** The first half of its rule ids. */
  family: string;
  /** A `v.strictObject` whose entries are all optional. */
  options: v.GenericSchema<object, Options> & { entries: v.ObjectEntries };
  /** Set for a gate that runs only where the config enables it. */
  optIn?: boolean;
  /** Set for a gate that runs the user's commands, and so can judge only the working tree. */
  runsCommands?: boolean;
  /** Set where such a gate also has findings, or a floor, for the baseline to record. */
  baselined?: true | 'without a graph';
  /** Set for a gate that also asks the user's commands where it may, and can do without them. */
  asksCommands?: boolean;
  /** Set for a gate that is fast enough, with `committing` set, to run on every commit. */
  preCommit?: boolean;
  /** Set where deleting a file can be a fault, so that a project keeps the gate after its last. */
  judgesDeletions?: boolean;
  /** The lowest severity that blocks. Defaults to `high`. */
  blocksFrom?: Severity;
  /** A faultless file of the kind that it judges, for the examples of the suppression rules. */
  sampleFile: { path: string; text: string; comment(text: string): string };

  /** Whether this is a kind of file that the gate judges. */
  judges(file: string): boolean;
  /** Whether the project gets this gate. Defaults to having a file that it judges. */
  appliesTo?(context: PlanContext<Options>): boolean | Promise<boolean>;
  /**
   * Whether a change calls for a run although none of the project's judged files is part of it,
   * as when a file that it links to was deleted.
   */
  isReachedBy?(touched: readonly string[], context: PlanContext<Options>): Promise<boolean>;
  /** Whether these paths reach every project that the gate applies to, as its own custom rules do. */
  reachesAll?(touched: readonly string[]): boolean;
  /** The check of another gate whose default this one runs too, so that one run serves both. */
  takesOver?(options: Options): string | undefined;
  /** All that its rules and its body can know. Its Nx inputs follow from what these read. */
  facts(): Promise<Readonly<Record<string, Fact<unknown>>>>;
  /**
   * Config and `explain` load these, so rule files import no parser either.
   * Given a snapshot, they include the workspace's own rules.
   */
  rules(snapshot?: Snapshot): Promise<readonly RuleInfo[]>;
  load(): Promise<Gate<Options>>;
  /** Starts loading the parser that these files need, for a commit to do while it waits for git. */
  warmUp?(files: readonly string[]): Promise<void>;
}

export interface GateOutcome {
  violations: RuleViolation[];
  /** Why nothing was checked. Without it, an outcome with no blocking finding is a pass. */
  skipped?: string;
  /** What was left unchecked, or what a reader needs in order to trust the result. */
  notes?: string[];
  /** The files that it judged, where those differ from the context's. */
  judged?: readonly string[];
  /** Ids of rules that did not run, whose suppressions are therefore not stale. */
  rulesNotRun?: readonly string[];
  /** Set where the user's profile asks for every rule: house rules block, and optional ones are listed. */
  demandsAll?: boolean;
  /** The line that a finding shows in place of the file's own, as when that holds a secret. */
  sourceOf?: (file: string, line: number) => string | undefined;
  /** What could not be done. The result is then an error, which still has the findings. */
  failure?: GatesError;
  /**
   * For what follows from the findings, such as a score. It gets them before the baseline hides
   * any, with those of optional rules that go unlisted, and what it returns takes the place of the same keys here.
   */
  conclude?: (
    findings: readonly Finding[],
    unlisted: readonly Finding[],
  ) => Promise<Partial<GateOutcome>>;
  /** Given as a function, they can follow from the findings that policy and the baseline left. */
  details?: Details | ((findings: readonly Finding[]) => Details);
}

export interface Gate<Options> {
  run(context: GateContext<Options>): Promise<GateOutcome>;
}
