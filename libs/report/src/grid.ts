import { table, text as markdownText } from './markdown/syntax';
import { markup, type Content } from './markup';
import { inert, type Colours } from './style';
import { alignColumns } from './table';

export type Tone = 'pass' | 'fail' | 'skip';
export type Cell = string | { text: string; tone?: Tone; code?: boolean; aside?: string };

/** A table that every format can show. One with no rows is left out. */
export interface Grid {
  title: string;
  headings: string[];
  rows: Cell[][];
  /** How many rows were left out. */
  more?: number;
}

const COLOURS = { pass: 'green', fail: 'red', skip: 'yellow' } as const;
const WIDEST_TEXT = 60;
const WIDEST_ASIDE = 44;

const partsOf = (cell: Cell): Exclude<Cell, string> =>
  typeof cell === 'string' ? { text: cell } : cell;
const cut = (text: string, width: number): string =>
  text.length > width ? `${text.slice(0, width - 1)}…` : text;
const moreOf = ({ more }: Grid): string[] =>
  more ? [`And ${more} more, which --json lists.`] : [];

export function terminalGrid(grid: Grid, colours: Colours): string[] {
  if (grid.rows.length === 0) return [];
  const last = grid.headings.length - 1;
  const show = (cell: Cell, column: number): string => {
    const { text, tone, code, aside } = partsOf(cell);
    // Only the last column may be long, and a path or an ID is of no use in part.
    const fit = (value: string, width: number): string =>
      inert(column === last ? value : cut(value, width));
    const own = fit(text, code ? Infinity : WIDEST_TEXT);
    return (
      (tone ? colours[COLOURS[tone]](own) : own) +
      (aside ? ` ${colours.dim(fit(aside, WIDEST_ASIDE))}` : '')
    );
  };
  const rows = [
    grid.headings.map((heading) => colours.bold(heading)),
    ...grid.rows.map((row) => row.map(show)),
  ];
  return [...alignColumns(rows), ...moreOf(grid).map((line) => colours.dim(line))];
}

export function markdownGrid(grid: Grid): string[] {
  const show = (cell: Cell): string => {
    const { text, tone, aside } = partsOf(cell);
    const own = tone === 'fail' ? `**${markdownText(text)}**` : markdownText(text);
    return aside ? `${own}<br>${markdownText(aside)}` : own;
  };
  return grid.rows.length === 0
    ? []
    : [
        table(
          grid.headings,
          grid.rows.map((row) => row.map(show)),
        ),
        ...moreOf(grid),
      ];
}

export function htmlGrid(grid: Grid): Content {
  if (grid.rows.length === 0) return undefined;
  const show = (cell: Cell): Content => {
    const { text, tone, code, aside } = partsOf(cell);
    const own = tone
      ? markup`<span class="badge ${tone}">${text}</span>`
      : code
        ? text.split(/(?<=,) /).map((item) => markup`<code>${item}</code> `)
        : text;
    return markup`<td>${own}${aside && markup`<br><small>${aside}</small>`}</td>`;
  };
  return markup`<div class="scroll" tabindex="0"><table class="rows" aria-label="${grid.title}">
<thead><tr>${grid.headings.map((heading) => markup`<th scope="col">${heading}</th>`)}</tr></thead>
<tbody>${grid.rows.map((row) => markup`<tr${row[0] === '' && markup` class="continued"`}>${row.map(show)}</tr>\n`)}</tbody>
</table></div>${moreOf(grid).map((line) => markup`<p class="muted">${line}</p>`)}`;
}

export const GRID_STYLES = `
.rows { font-size: .9rem; }
.rows th, .rows td { padding: .35rem 1rem .35rem 0; vertical-align: top; }
.rows th { color: var(--muted); font-size: .85rem; white-space: nowrap; }
.rows tbody tr:not(.continued) { border-top: 1px solid var(--rule); }
.rows code { white-space: nowrap; }
`;
