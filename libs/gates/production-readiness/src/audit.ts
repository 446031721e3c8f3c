import {
  checkRules,
  GateFacts,
  gravityOfViolation,
  isAtLeast,
  uniqueBy,
  type Finding,
  type GateContext,
  type GateOutcome,
  type RuleViolation,
  type Violation,
} from '#core';
import { countsOf, type ReadinessAudit } from '#report';
import { maskViolations, notesOnTraces, type Unmasked } from '#rules';
import { isDeployed, type Dimension } from './dimension';
import { DIMENSIONS } from './dimensions';
import { secrets } from './dimensions/security/secrets';
import { FACTS, filesToAudit } from './facts';
import type { ReadinessOptions } from './options';
import { unlessSample } from './project/samples';
import { placeBySuppression } from './project/suppressed-anywhere';
import type { ReadinessFacts, ReadinessRule, ReadinessTraits } from './readiness-facts';
import { SCORED_RULES, scoreTooLow } from './rules';
import { scoreAudit } from './score';

type Context = GateContext<ReadinessOptions>;

/** Audits and scores the whole project, and reports the findings that the scope takes in. */
export async function audit(context: Context): Promise<GateOutcome> {
  const { options } = context;
  if (filesToAudit(context).length === 0) {
    const modules = options.modules?.join(' or ');
    const skipped = modules ? `It has no folder ${modules}.` : 'It has no file to audit.';
    return { violations: [], judged: [], skipped };
  }

  // The score looks at every dimension's evidence, and so at every fact.
  const facts = await new GateFacts(FACTS, context).all();
  const rules = [...SCORED_RULES, ...facts.customRules];
  const chosen = DIMENSIONS.filter((dimension) => isChosen(dimension, options));
  const running = rules.filter((rule) => runs(rule, chosen, context));
  // Secrets must be masked in other findings even when their own rules are off.
  const unreported = rules.filter(
    (rule) => rule.traits?.dimension === secrets.number && !running.includes(rule),
  );
  const texts = [...facts.code.files, ...facts.texts];
  const { violations, sourceOf } = await maskViolations(
    await violationsOf(running, facts),
    await violationsOf(unreported, facts),
    texts,
  );
  const inScope = new Set(context.files);
  const demandsAll = options.profile === 'ring';
  const isDemanded = (rule: string): boolean =>
    demandsAll || context.workspace.config.rules.has(rule);

  async function conclude(
    findings: readonly Finding[],
    unlisted: readonly Finding[],
  ): Promise<Partial<GateOutcome>> {
    const scored = scoreAudit(facts, { findings, unlisted, isDemanded }, running, chosen);
    const assessed = scored.outOf / 10;
    // With nothing to ship, a score would say "Production Ready" of two checks.
    const ships = facts.code.files.length + facts.dockerfiles.length > 0;
    const tooLow = ships ? await checkRules([scoreTooLow], { ...facts, audit: scored }) : [];
    const reported = violations.filter((violation) => isInScope(violation, context, inScope));
    const isAsFound = tooLow.length === 0 && reported.length === violations.length;
    return {
      ...(!isAsFound && { violations: [...reported, ...tooLow] }),
      ...(assessed === 0 && { skipped: 'None of the chosen dimensions could be assessed.' }),
      ...(assessed > 0 && ships && { details: { headline: headlineOf(scored), audit: scored } }),
    };
  }

  const provided = Object.entries(isDeployed(facts) ? options.provided : {});
  return {
    violations,
    sourceOf,
    demandsAll,
    notes: [
      ...facts.unread,
      ...notesOnTraces(facts.wide),
      ...chosen.flatMap(({ notes }) => notes?.(facts) ?? []),
      ...provided.map(([name, reason]) => `${name} is provided elsewhere: ${reason}`),
    ],
    // Policy reads these again to look for stale comments, so it gets only those that have one.
    judged: texts
      .filter(({ path, text }) => text.includes('gates-ignore') && inScope.has(path))
      .map(({ path }) => path),
    rulesNotRun: rules.filter((rule) => !running.includes(rule)).map(({ id }) => id),
    conclude,
  };
}

function runs(
  { id, traits = {} }: ReadinessRule,
  chosen: readonly Dimension[],
  { workspace, options }: Context,
): boolean {
  return (
    chosen.some(({ number }) => number === traits.dimension) &&
    workspace.config.rules.get(id) !== 'off' &&
    (!traits.ring || options.profile === 'ring') &&
    !(traits.asksFor && options.provided[traits.asksFor])
  );
}

async function violationsOf(
  rules: readonly ReadinessRule[],
  facts: ReadinessFacts,
): Promise<Unmasked[]> {
  const distinct = uniqueBy(
    await checkRules(rules, facts),
    ({ rule, file, line, column, message }) => [rule.id, file, line, column, message].join('\0'),
  );
  const place = placeBySuppression([...facts.code.files, ...facts.texts]);
  return distinct.map((violation) =>
    place(underProfile(unlessSample(violation, facts), facts.options)),
  );
}

/** Ring trusts a decisive heuristic. Without it, what teams differ on is never critical. */
function underProfile(
  violation: RuleViolation<Violation, ReadinessTraits>,
  { profile }: ReadinessOptions,
): Unmasked {
  const { rule, standing = rule.standing ?? 'fault' } = violation;
  const found = gravityOfViolation(violation);
  const isCritical = found.severity === 'critical';
  const vetoes = rule.traits?.vetoes === true && isAtLeast(found.severity, 'high');
  if (profile === 'ring') return { ...violation, trusted: isCritical || vetoes };
  if (standing === 'fault' || !isCritical) return violation;
  return { ...violation, severity: 'high', beforeSettings: found };
}

function headlineOf(audit: ReadinessAudit): string {
  const { classification, percent, points, outOf, kind } = audit;
  const assessed = `${outOf / 10} of ${DIMENSIONS.length} dimensions assessed`;
  return `${classification}: ${percent}% (${points} of ${outOf}) as a ${kind}, with ${assessed}. ${countsOf(audit)}`;
}

function isChosen({ number, category }: Dimension, { dimensions }: ReadinessOptions): boolean {
  return (
    dimensions === undefined ||
    [dimensions].flat().some((each) => each === number || each === category)
  );
}

/** A change anywhere can take a capability away, so it brings in what holds for the whole project,
 * as it does a finding whose path leads through it. */
function isInScope(
  { file, subject, flow = [] }: RuleViolation,
  { scope }: Context,
  files: ReadonlySet<string>,
): boolean {
  if (scope.kind === 'all' || scope.kind === 'project') return true;
  if (files.has(file)) return true;
  return (
    scope.kind !== 'paths' && (subject === 'project' || flow.some((step) => files.has(step.file)))
  );
}
