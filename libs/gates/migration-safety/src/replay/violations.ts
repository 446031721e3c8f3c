import { listSome, nameOf, type RuleViolation } from '#core';
import type { Analysed, ScriptFacts } from '../analyse';
import { incompleteRollback, replayFailure } from '../rules/replay-rules';
import { abridge, placeOf } from '../rules/statement-rule';
import { tableRewrite } from '../rules/table-rewrite';
import type { Difference, Event, EventOf, Phase } from './protocol';

const FAILURES: Record<Phase, string> = {
  history: 'This fails',
  up: 'This fails',
  down: 'The rollback fails',
  'up again': 'This fails when the migration runs again after its rollback',
  chain: 'The rollback fails when the later migrations have been rolled back first',
};

/** PostgreSQL cannot drop an enum's value, and other schemas may share an extension. */
const HARMLESS_LEFTOVER = /^(enum value|extension) /;

export function isMissingExtension({ message }: EventOf<'failed'>): boolean {
  return /^extension ".*" is not available|could not (open extension control|access) file/.test(
    message,
  );
}

function isHarmless({ object, before, after = '' }: Difference): boolean {
  if (before === undefined) return HARMLESS_LEFTOVER.test(object);
  // Changing a column's type there and back leaves casts in its CHECK constraints.
  const bare = (text: string): string =>
    text.replace(/::[a-z ]+(?=[) ,]|$)|[()]/g, '').replaceAll(' ', '');
  return object.startsWith('constraint ') && after !== '' && bare(before) === bare(after);
}

function describeDifference({ object, before, after }: Difference): string {
  if (before === undefined) return `${object} is left behind`;
  if (after === undefined) return `${object} is missing`;
  if (before.length + after.length > 140) return `${object} has another definition`;
  return `${object} was "${abridge(before)}" and is now "${abridge(after)}"`;
}

/** What one migration's events say about one of its two scripts. */
export function violationsFrom(
  events: readonly Event[],
  { afterCode }: Analysed,
  facts: ScriptFacts,
  found: readonly RuleViolation[],
): RuleViolation[] {
  const { isRollback, script, section, migration } = facts;
  const violations: RuleViolation[] = [];
  const at = (index: number): Omit<RuleViolation, 'rule' | 'message'> => {
    const statement = script.statements[index];
    if (!statement) return { file: section.file, subject: migration.name };
    return placeOf(facts, { statement, outer: statement, offset: statement.offset });
  };

  const failure = events.find(
    (event): event is EventOf<'failed'> =>
      event.type === 'failed' && isRollback === (event.phase === 'down' || event.phase === 'chain'),
  );
  if (failure && !isMissingExtension(failure)) {
    const { phase, code, message } = failure;
    const doubt = afterCode && ` The replay could not run ${nameOf(afterCode)}, which may be why.`;
    violations.push({
      ...at(failure.statement),
      rule: replayFailure,
      message: `${FAILURES[phase]}: ${message}${code && ` (SQLSTATE ${code})`}.${doubt ?? ''}`,
      ...(doubt && { confidence: 'uncertain' }),
    });
  }

  for (const event of events) {
    if (event.type === 'differs' && isRollback) {
      const { differences } = event;
      const harmless = differences.every(isHarmless);
      violations.push({
        file: section.file,
        subject: migration.name,
        rule: incompleteRollback,
        message: `After the rollback of ${migration.name}, ${listSome(differences.map(describeDifference), 6)}.`,
        ...(harmless && { severity: 'low' }),
      });
    }
    if (event.type === 'rewrote' && !isRollback) {
      const place = at(event.statement);
      const known = /\/(table-rewrite|blocking-maintenance|destructive-change)$/;
      if (
        found.some(({ rule, statementLine }) => statementLine === place.line && known.test(rule.id))
      )
        continue;
      const message =
        `In the replay this rewrote ${event.table}, under an ACCESS EXCLUSIVE lock, ` +
        'which stops reads and writes.';
      violations.push({ ...place, rule: tableRewrite, message });
    }
  }
  return violations;
}
