import { unique } from '#core';
import { CHECK_NAMES } from '#gates/verify-code';
import { commandEnvironment, runProcess } from '#process';
import { timeoutOf } from '../host';
import type { Condition } from '../state/state';
import { apiConditions } from './api-compatibility';
import { conditionFrom } from './from-results';
import { audit, LICENCE_HEADERS, TENANCY } from './readiness';
import { runGate } from './run-gate';
import { failed, notChecked, passed, presentPaths, printed, type Verdict, type Work } from './work';

const NO_SOURCE = 'No Go, TypeScript or JavaScript changed.';

/** The seven conditions that end stage 0. */
export async function judgeDelivery(work: Work): Promise<Verdict> {
  const change = await work.since('task');
  const reviewed = await runGate(work.workspace, { gate: 'code-review', change });
  const conditions = [
    conditionFrom(reviewed, {
      name: 'file size',
      otherwise: NO_SOURCE,
      rules: /\/file-too-long$/,
      insistsFrom: 'medium',
    }),
    conditionFrom(await audit(work, change, LICENCE_HEADERS), LICENCE_HEADERS),
    await lintCondition(work),
    ...(await judgeMigrations(work)).conditions,
    await auditDependencies(work),
    ...(await apiConditions(work, reviewed)),
    conditionFrom(await audit(work, change, TENANCY), TENANCY),
  ];
  const facts = {
    delivery_verified: conditions.every(({ outcome }) => outcome !== 'failed'),
    files_changed: presentPaths(await work.since('subtask')),
  };
  return { conditions, facts };
}

async function lintCondition(work: Work): Promise<Condition> {
  const others = CHECK_NAMES.filter((name) => name !== 'lint' && name !== 'typecheck');
  const results = await runGate(work.workspace, {
    gate: 'verify-code',
    change: await work.since('task'),
    options: { checks: Object.fromEntries(others.map((name) => [name, 'off'])) },
  });
  const condition = conditionFrom(results, { name: 'lint', otherwise: NO_SOURCE });
  if (['failed', 'not-checked'].includes(condition.outcome) || results.length === 0)
    return condition;

  // A type check that passes must not stand in for a linter that never ran.
  const rows = results.flatMap(({ details }) => details.checks ?? []);
  const ran = unique(rows.filter(({ status }) => status === 'pass').map(({ name }) => name));
  const reasons = rows.filter(({ name }) => name === 'lint').flatMap(({ reason }) => reason ?? []);
  if (ran.includes('lint')) return condition;
  const types = ran.length > 0 ? ' The type check passes.' : '';
  return notChecked('lint', `No linter ran: ${unique(reasons).join('; ')}.${types}`);
}

/** From the cycle's start, since a migration that an earlier task added may still be edited. */
export async function judgeMigrations(work: Work): Promise<Verdict> {
  const change = await work.since('cycle');
  const results = await runGate(work.workspace, { gate: 'migration-safety', change });
  const condition = conditionFrom(results, {
    name: 'migrations',
    otherwise: 'No migration changed.',
  });
  const all = results.flatMap(({ findings }) => findings);
  const findings = {
    BLOCKING: all.filter(({ blocking }) => blocking).length,
    WARN: all.filter(({ blocking, waived }) => !blocking && !waived).length,
    ACKNOWLEDGE: all.filter(({ waived }) => waived).length,
  };
  const files_checked = presentPaths(change).filter((file) => file.endsWith('.sql'));
  return { conditions: [condition], facts: { files_checked, findings } };
}

async function auditDependencies(work: Work): Promise<Condition> {
  const { host } = work;
  const name = 'dependency audit';
  const shell = host.settings.audit;
  if (shell === undefined)
    return notChecked(
      name,
      'It needs the network, so it runs only as "cycle.audit" in the config.',
    );
  const { exitCode, timedOut, output } = await runProcess(
    { shell },
    { cwd: host.root, env: commandEnvironment(host.root, '.'), timeoutMs: timeoutOf(host) * 1000 },
  );
  if (exitCode === 0 && !timedOut) return passed(name, 'The configured command passes.');
  const detail = `The command in "cycle.audit" ${timedOut ? 'timed out' : 'failed'}.`;
  return { ...failed(name, detail), output: await printed(work, output) };
}
