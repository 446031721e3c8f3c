import { count, type CheckRow, type Details, type DiffExcerpt, type Finding } from '#core';
import type { Review } from './change/review';

const AROUND = 4;
const LONGEST_LINE = 300;

/** Each reviewer's verdict, and the part of the diff around each finding. */
export function detailsOf(
  { edits }: Review,
  rows: readonly CheckRow[],
  findings: readonly Finding[],
  mask: (text: string) => string,
): Details {
  const checks = rows.map((row): CheckRow => {
    if (row.status !== 'pass') return row;
    const isOutside = row.source === 'config';
    const own = findings.filter(({ sources }) =>
      sources?.includes(isOutside ? row.name : builtInSource(row.name)),
    );
    const status = own.some(({ blocking }) => blocking) ? 'fail' : 'pass';
    return { ...row, status, ...(own.length > 0 && { reason: count(own.length, 'finding') }) };
  });
  const excerpts = edits.flatMap(({ path: file, diff }): DiffExcerpt[] => {
    const lines = new Set(
      findings
        .filter((each) => each.file === file && each.source !== undefined)
        .map(({ line }) => line),
    );
    const all = lines.size > 0 ? diff.rows : [];
    return [...lines].map((line) => {
      const at = all.findIndex((row) => row.line === line);
      const near = all.slice(Math.max(0, at - AROUND), at + AROUND + 1);
      return {
        file,
        line,
        rows: near.map((row) => ({ ...row, text: mask(row.text).slice(0, LONGEST_LINE) })),
      };
    });
  });
  const sum = (
    size: (hunk: { oldStart: number; oldEnd: number; newStart: number; newEnd: number }) => number,
  ): number =>
    edits.flatMap(({ diff }) => diff.hunks).reduce((total, hunk) => total + size(hunk), 0);
  return {
    headline: `${count(edits.length, 'file')} changed, +${sum((hunk) => hunk.newEnd - hunk.newStart)} −${sum((hunk) => hunk.oldEnd - hunk.oldStart)}`,
    checks,
    ...(excerpts.length > 0 && { excerpts }),
  };
}

/** A configured reviewer may have the name of a built-in one. */
export const builtInSource = (name: string): string => `${name} (built in)`;
