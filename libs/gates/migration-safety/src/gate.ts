import {
  applyRules,
  count,
  listSome,
  nameOf,
  unique,
  type CheckRow,
  type Gate,
  type GateOutcome,
  type RuleViolation,
} from '#core';
import { loadParser } from '#readers/sql';
import { applyMarkers, type Acknowledgment } from './acknowledgments';
import { analyse, type ScriptFacts } from './analyse';
import { isCode, isNamedForMigrations, isSql } from './history/paths';
import { planFolders, type Context, type Plan } from './history/plan';
import type { MigrationSafetyOptions } from './options';
import type { Replay } from './replay/replay';
import { HISTORY_RULES, missingRollback, REPLAY_RULES, SCRIPT_RULES } from './rules';

interface FolderOutcome {
  violations: RuleViolation[];
  acknowledgments: Acknowledgment[];
  judged: string[];
  replay?: Replay;
}

/** What is in scope, yet cannot be judged. */
function notChecked({ history, downs, others }: Plan): string[] {
  const { directory, dialect, layout } = history;
  const names = (files: readonly string[]): string =>
    `${listSome(files.map(nameOf))} in ${directory}`;
  if (dialect !== undefined) {
    return downs.size > 0 ? [`Not checked: ${directory} is for ${dialect}, not PostgreSQL.`] : [];
  }
  const code = others.filter(isCode);
  const strays =
    layout || isNamedForMigrations(directory) ? others.filter((file) => !isCode(file)) : [];
  const reason = layout ? `outside the history (${layout.tool})` : 'in no known layout';
  return [
    ...(code.length > 0 ? [`Not checked, being written in code: ${names(code)}.`] : []),
    ...(strays.length > 0 ? [`Not checked, being ${reason}: ${names(strays)}.`] : []),
  ];
}

async function judgeFolder(context: Context, plan: Plan): Promise<FolderOutcome> {
  const outcome: FolderOutcome = {
    violations: applyRules(HISTORY_RULES, plan),
    acknowledgments: [],
    judged: [],
  };
  if (plan.downs.size === 0) return outcome;
  const analysed = await analyse(context, plan);
  if (context.options.replay && !context.committing) {
    outcome.replay = await (await import('./replay/replay.js')).replay(context, plan, analysed);
  }

  async function judge(facts: ScriptFacts, more: RuleViolation[]): Promise<void> {
    const found = [...applyRules(SCRIPT_RULES, facts), ...more];
    const observed = outcome.replay?.violationsIn(facts, found) ?? [];
    const marked = await applyMarkers(context, facts, [...found, ...observed]);
    outcome.violations.push(...marked.violations);
    outcome.acknowledgments.push(...marked.acknowledgments);
    outcome.judged.push(facts.section.file);
  }
  for (const entry of analysed.filter(({ up }) => plan.downs.has(up.migration))) {
    const lacking = applyRules([missingRollback], entry);
    if (plan.ups.has(entry.up.migration)) await judge(entry.up, []);
    if (entry.down) await judge(entry.down, lacking);
    else outcome.violations.push(...lacking);
  }
  return outcome;
}

function headlineOf(plans: readonly Plan[], acknowledgments: readonly Acknowledgment[]): string {
  const judged = plans.filter(({ downs }) => downs.size > 0);
  const total = judged.reduce((sum, { downs }) => sum + downs.size, 0);
  const tools = unique(judged.flatMap(({ history }) => history.layout?.tool ?? []));
  const waiting = acknowledgments.filter(({ state }) => state !== 'recorded').length;
  return (
    `${count(total, 'migration')} judged${tools.length > 0 ? ` (${tools.join(', ')})` : ''}` +
    (waiting > 0 ? `, ${count(waiting, 'finding')} to acknowledge` : '')
  );
}

export const gate: Gate<MigrationSafetyOptions> = {
  async run(context): Promise<GateOutcome> {
    // The parser compiles while git and the files are read.
    const [{ plans: all, note }] = await Promise.all([
      planFolders(context),
      context.files.some(isSql) && loadParser(),
    ]);
    const unchecked = all.flatMap(notChecked);
    const plans = all.filter(({ history }) => history.dialect === undefined);
    const outcomes: FolderOutcome[] = [];
    for (const plan of plans) outcomes.push(await judgeFolder(context, plan));

    const violations = outcomes.flatMap((outcome) => outcome.violations);
    const judged = unique(outcomes.flatMap((outcome) => outcome.judged));
    if (violations.length === 0 && plans.every(({ downs }) => downs.size === 0)) {
      const skipped = unchecked.join(' ') || 'No migration is new or changed.';
      return { violations, judged, skipped };
    }

    const acknowledgments = outcomes.flatMap((outcome) => outcome.acknowledgments);
    const replays = outcomes.flatMap(({ replay }) => replay ?? []);
    const checks: CheckRow[] = replays.flatMap(({ rows }) => rows);
    // Whether these match depends on the base, so a comment for one of them is never stale.
    const idle = [...HISTORY_RULES, ...REPLAY_RULES];
    return {
      violations,
      judged,
      rulesNotRun: idle.map(({ id }) => id),
      notes: unique([
        ...(note ? [note] : []),
        ...unchecked,
        ...replays.flatMap(({ notes }) => notes),
      ]),
      details: {
        headline: headlineOf(plans, acknowledgments),
        ...(checks.length > 0 && { checks }),
        folders: plans.map(({ history, downs }) => ({
          directory: history.directory,
          tool: history.layout?.tool,
          judged: [...downs].map(({ name }) => name),
        })),
        acknowledgments,
        ...(replays.length > 0 && { replays: replays.map(({ summary }) => summary) }),
      },
    };
  },
};
