import type { Confidence, Fix, Gravity, RelatedLocation, Severity, Standing } from './finding';
import { nearest } from './nearest';

/** A small workspace: each file's path and text. */
export type Example = Record<string, string>;

export interface ExamplePair {
  bad: Example;
  good: Example;
}

/** Tests run them all: the rule must fire on `bad`, and stay silent on the others. */
export interface Examples extends ExamplePair {
  /** The pair, taken apart by language. */
  languages?: Record<string, ExamplePair>;
  /** Looks like the fault, and is not. */
  nearMiss?: Example;
}

/** What `explain`, the rule reference and the reports say about a rule. */
export interface RuleInfo<Traits = unknown> {
  /** `<family>/<what-is-wrong>` */
  id: string;
  /** Other names that config and suppressions accept, such as REF-E001. */
  codes?: string[];
  /** The id of the same rule in another gate. A suppression of that one covers this one too. */
  twin?: string;
  severity: Severity;
  /** Defaults to `verified`. A heuristic must say `inferred`. */
  confidence?: Confidence;
  /** Defaults to `fault`. */
  standing?: Standing;
  summary: string;
  why: string;
  remedy: string;
  /** When it blocks by default, or that it does not, and why an owner would agree. */
  blocks?: string;
  /** Set where hiding the finding would hide a failing command. It says what to do instead. */
  neverHidden?: string;
  /** What the rule's own gate chooses, groups or weighs it by. */
  traits?: Traits;
  /** Built on demand, since every commit loads rules. */
  examples: () => Examples;
}

/** What a rule saw. Whatever it leaves out comes from the rule's metadata or the file. */
export interface Violation {
  file: string;
  /** Left out when the fault is in the file as a whole. */
  line?: number;
  column?: number;
  /** Just after its last character. The default is the end of its line. */
  endLine?: number;
  endColumn?: number;
  message: string;
  remedy?: string;
  severity?: Severity;
  confidence?: Confidence;
  standing?: Standing;
  /** What identifies the fault across edits. Defaults to the text of its line. */
  subject?: string;
  /** The whole statement, where `subject` or the line holds only part. An edit makes the fault new. */
  statement?: string;
  /** Set by a gate whose own settings change a severity. */
  beforeSettings?: Gravity;
  /** Shown in place of the file's own line, as when that holds a secret. */
  source?: string;
  related?: RelatedLocation[];
  /** The way that a value takes to the fault, from its source. */
  flow?: RelatedLocation[];
  /** Where the enclosing statement starts. A suppression above that line counts too. */
  statementLine?: number;
  /** The first and last line of the function that it is in, or else of its statement. */
  functionLines?: [number, number];
  /** Set where the user's options make an inferred violation block. */
  trusted?: boolean;
  /** Set where the baseline may hold it, although its rule is `neverHidden`. */
  adoptable?: true;
  /** A reason for this violation not to block. */
  waived?: string;
  sources?: string[];
  fix?: Fix;
}

type Violations<Found> = Iterable<Found> | AsyncIterable<Found>;

export interface Rule<
  Facts,
  Traits = unknown,
  Found extends Violation = Violation,
> extends RuleInfo<Traits> {
  /** The names of the facts that `check` gets. */
  needs: readonly (keyof Facts)[];
  check: (facts: Facts) => Violations<Found>;
}

interface RuleDefinition<Facts, Needs extends keyof Facts, Traits, Found> extends RuleInfo<Traits> {
  needs: readonly Needs[];
  check: (facts: Pick<Facts, NoInfer<Needs>>) => Violations<Found>;
}

/**
 * The one way to write a rule. Give the result a type, which says what facts there are. The
 * compiler then lets `check` use only those that `needs` names.
 */
export function defineRule<
  Facts,
  const Needs extends keyof Facts,
  Traits = unknown,
  Found extends Violation = Violation,
>(
  definition: RuleDefinition<NoInfer<Facts>, Needs, NoInfer<Traits>, NoInfer<Found>>,
): Rule<Facts, Traits, Found> {
  return definition;
}

export type RuleViolation<Found = Violation, Traits = unknown> = Found & { rule: RuleInfo<Traits> };

/** Runs rules on facts that are at hand. `GateFacts` also computes them. */
export async function checkRules<Facts, Traits, Found extends Violation>(
  rules: readonly Rule<Facts, Traits, Found>[],
  facts: NoInfer<Facts>,
): Promise<RuleViolation<Found, Traits>[]> {
  const violations: RuleViolation<Found, Traits>[] = [];
  for (const rule of rules) {
    const found = rule.check(facts);
    // Waiting for each one would slow a rule that finds thousands.
    if (Symbol.iterator in found) for (const each of found) violations.push({ ...each, rule });
    else for await (const each of found) violations.push({ ...each, rule });
  }
  return violations;
}

/** What the violation says of itself, or else its rule. */
export function gravityOfViolation({ rule, severity, confidence }: RuleViolation): Gravity {
  return {
    severity: severity ?? rule.severity,
    confidence: confidence ?? rule.confidence ?? 'verified',
  };
}

/** As `explain` and the rule reference give it: "high, verified, house rule". */
export function describeRule(rule: RuleInfo): string {
  const { severity, confidence = 'verified', standing = 'fault', codes = [] } = rule;
  const kind = standing === 'fault' ? [] : [`${standing} rule`];
  return [severity, confidence, ...kind, ...codes].join(', ');
}

/** Whether `name` is the rule's id or one of its codes. */
export function isNamed(rule: RuleInfo, name: string): boolean {
  return rule.id === name || (rule.codes?.includes(name) ?? false);
}

/** A remedy for a name that is none of these rules'. */
export function suggestRule(
  name: string,
  rules: readonly Pick<RuleInfo, 'id' | 'codes'>[],
): string {
  const names = rules.flatMap(({ id, codes = [] }) => [id, ...codes]);
  const match = nearest(name, names);
  return match ? `Did you mean "${match}"?` : '"nx-gates explain" lists the rules.';
}
