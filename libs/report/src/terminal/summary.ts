import { count, listSome, unique, type GateResult, type Report, type Verdict } from '#core';
import { inert, statusLabel, type Colours } from '../style';
import { alignColumns } from '../table';

const VERDICT_COLOURS: Record<Verdict, 'green' | 'red' | 'yellow'> = {
  MERGE_READY: 'green',
  NEEDS_FIX: 'red',
  NOTHING_CHECKED: 'yellow',
};

/** Projects down, gates across. */
export function renderGrid(results: readonly GateResult[], colours: Colours): string[] {
  if (results.length === 0) return [];
  const gates = unique(results.map((result) => result.gate));
  const rows = new Map<string, string[]>();
  for (const { project, gate, status, cached } of results) {
    const cells = rows.get(project) ?? gates.map(() => colours.dim('-'));
    cells[gates.indexOf(gate)] =
      statusLabel(status, colours) + (cached ? colours.dim(' (cached)') : '');
    rows.set(project, cells);
  }
  return alignColumns([
    ['Project', ...gates].map((heading) => colours.bold(inert(heading))),
    ...[...rows].map(([project, cells]) => [inert(project), ...cells]),
  ]);
}

/** What was not checked, said once however many projects it holds for. */
export function renderNotes({ results, notes = [] }: Report, colours: Colours): string[] {
  const groups = new Map<string, { gate: string; text: string; projects: string[] }>();
  for (const { gate, project, status, reason, notes: own = [] } of results) {
    for (const text of status === 'skip' && reason ? [`Skipped. ${reason}`, ...own] : own) {
      const group = groups.get(`${gate} ${text}`) ?? { gate, text, projects: [] };
      groups.set(`${gate} ${text}`, group);
      group.projects.push(project);
    }
  }
  const grouped = [...groups.values()].map((g) => `${g.gate} (${listSome(g.projects)}): ${g.text}`);
  return [...notes, ...grouped].map((note) => colours.dim(inert(note)));
}

export function renderVerdict({ verdict, results }: Report, colours: Colours): string {
  const findings = results.flatMap((result) => result.findings);
  const blocking = findings.filter((finding) => finding.blocking).length;
  const warnings = findings.length - blocking;
  const suppressed = results.reduce((sum, result) => sum + (result.suppressed ?? 0), 0);
  const having = (status: string): number => results.filter((r) => r.status === status).length;
  const parts = [
    blocking && count(blocking, 'blocking finding'),
    having('error') && `${count(having('error'), 'gate')} could not run`,
    warnings && count(warnings, 'warning'),
    suppressed && `${suppressed} suppressed`,
    having('pass') && `${count(having('pass'), 'gate')} passed`,
    having('skip') && `${count(having('skip'), 'gate')} skipped`,
  ].filter(Boolean);
  const label = colours.bold(colours[VERDICT_COLOURS[verdict]](verdict));
  return `${label}  ${parts.join(', ')}`.trimEnd();
}
