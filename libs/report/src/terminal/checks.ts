import type { CheckRow } from '#core';
import { inert, timeOf, labelled, statusLabel, type Colours } from '../style';
import { alignColumns } from '../table';

export function renderCheckTable(checks: readonly CheckRow[], colours: Colours): string[] {
  return alignColumns(
    checks.map((check) => [
      inert(check.name),
      statusLabel(check.status, colours),
      colours.dim(timeOf(check)),
      [check.command && inert(check.command), check.reason && colours.dim(inert(check.reason))]
        .filter(Boolean)
        .join(colours.dim(' · ')),
    ]),
  );
}

/** The first lines of a failed check, and where the rest is. */
export function renderCheckOutput({ name, output, log }: CheckRow, colours: Colours): string[] {
  if (!output?.length && log === undefined) return [];
  return [
    colours.bold(`Output of ${inert(name)}`),
    ...(output ?? []).map((line) => `${colours.dim('|')} ${inert(line)}`),
    ...(log === undefined ? [] : labelled('Full log', log, colours)),
  ];
}
