import type { GateManifest } from '../gate';
import { nearest } from '../nearest';
import { isNamed, type RuleInfo, type RuleViolation } from '../rule';
import { suppressionRules } from './suppression-rules';
import type { Suppression } from './suppressions';

const FAMILIES = ['code', 'migration', 'docs', 'spec', 'readiness', 'coverage', 'review'];

export interface SuppressionContext {
  manifest: GateManifest;
  rules: readonly RuleInfo[];
  /** Whether a rule was in force, so that a comment for it could have matched. */
  ran(rule: RuleInfo): boolean;
  /** Whether the gate judged all of the file, and so can call its comments stale. */
  judged: boolean;
}

/** Splits one file's violations by its comments, and adds those about the comments themselves. */
export function applySuppressions(
  file: string,
  violations: readonly RuleViolation[],
  suppressions: readonly Suppression[],
  context: SuppressionContext,
): { kept: RuleViolation[]; suppressed: number } {
  const hidden = new Set<RuleViolation>();
  const complaints: RuleViolation[] = [];
  const { invalid, unused } = suppressionRules(context.manifest);

  for (const suppression of suppressions) {
    const { names, reason, line, column } = suppression;
    const complain = (rule: RuleInfo, message: string, remedy?: string): void => {
      if (context.judged) complaints.push({ rule, file, line, column, message, remedy });
    };
    if (names.length === 0) complain(invalid, 'This suppression names no rule.');

    for (const name of names) {
      const rules = context.rules.filter((rule) => isNamed(rule, name));
      if (rules.length === 0 && belongsToAnotherGate(name, context.manifest)) {
        const twins = violations.filter((v) => v.rule.twin === name && covers(suppression, v));
        if (reason !== '') for (const twin of twins) hidden.add(twin);
        continue;
      }
      const neverHidden = rules[0]?.neverHidden;

      if (reason === '') {
        complain(invalid, `The suppression of ${name} gives no reason, so it has no effect.`);
      } else if (rules.length === 0) {
        const match = nearest(
          name,
          context.rules.map((rule) => rule.id),
        );
        complain(unused, `There is no rule ${name}.`, match && `Did you mean "${match}"?`);
      } else if (neverHidden) {
        complain(invalid, `${name} cannot be suppressed.`, neverHidden);
      } else {
        const matches = violations.filter((v) => isNamed(v.rule, name) && covers(suppression, v));
        for (const match of matches) hidden.add(match);
        if (matches.length === 0 && rules.every((rule) => context.ran(rule))) {
          complain(unused, `The suppression of ${name} matches nothing.`);
        }
      }
    }
  }
  const kept = violations.filter((violation) => !hidden.has(violation));
  return { kept: [...kept, ...complaints], suppressed: hidden.size };
}

function covers({ line, targetLine }: Suppression, violation: RuleViolation): boolean {
  if (violation.line === undefined) return true;
  return [violation.line, violation.statementLine].some((at) => at === targetLine || at === line);
}

function belongsToAnotherGate(name: string, { family }: GateManifest): boolean {
  const isCode = /^[A-Z][A-Z\d-]*\d$/.test(name);
  return isCode || FAMILIES.some((other) => other !== family && name.startsWith(`${other}/`));
}
