import { count, listSome, type Trace, type TraceNode, type TraceRow } from '#core';
import { criteriaGrid, statusCell } from '../coverage-grids';
import type { Cell, Grid } from '../grid';

export function titleOf({ focus }: Trace): string {
  if (!focus) return 'Traceability';
  return focus.base === undefined
    ? `Trace of ${listSome(focus.subjects.map(({ id }) => id))}`
    : `Trace of the change since ${focus.base}`;
}

export function summaryOf({ focus, nodes, criteria, gaps }: Trace): string {
  if (focus?.subjects.length === 0)
    return 'The change touches no spec, and no code or test that names one.';
  if (nodes.length === 0) return 'This workspace has no specs, and no task file with criteria.';
  const having = (status: string): number =>
    criteria.filter((each) => each.status === status).length;
  const parts = [
    count(nodes.filter(({ kind }) => kind === 'document').length, 'document'),
    criteria.length > 0 && `${having('covered')} of ${criteria.length} criteria covered`,
    having('not-run') > 0 && `${having('not-run')} with a test that has not run`,
    count(gaps.length, 'gap'),
    focus?.projects.length && `projects: ${focus.projects.join(', ')}`,
  ];
  return parts.filter(Boolean).join(' · ');
}

/** All that a trace shows, in order. `brief` keeps the cells of a terminal short. */
export function traceGrids(trace: Trace, brief: boolean): Grid[] {
  const { focus, criteria, gaps, nodes } = trace;
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const listed = (title: string, ids: readonly string[]): Grid => ({
    title,
    headings: NODE_HEADINGS,
    rows: nodeRows(
      ids.flatMap((id) => byId.get(id) ?? []),
      brief,
    ),
  });
  const around = focus && [
    {
      title: focus.base === undefined ? 'Asked about' : 'Touched',
      headings: NODE_HEADINGS,
      rows: focus.subjects.map((subject) => nodeRow(subject, subject.change)),
    },
    listed('Upstream', focus.upstream),
    listed('Downstream', focus.downstream),
  ];
  const gapGrid: Grid = {
    title: 'Gaps',
    headings: ['Where', 'What is missing'],
    rows: gaps.map(({ file, line, message }) => [{ text: `${file}:${line}`, code: true }, message]),
  };
  const all = [
    ...(around ?? [matrixGrid(trace, brief), criteriaGrid(criteria, brief ? 100 : Infinity)]),
    gapGrid,
  ];
  return all.filter(({ rows }) => rows.length > 0);
}

const NODE_HEADINGS = ['Layer', 'What', 'Status', 'Project', 'Where'];

const MOST_ELEMENTS = 5;

/** In brief, the many elements of one document share a row. */
function nodeRows(nodes: readonly TraceNode[], brief: boolean): Cell[][] {
  return nodes.flatMap((node) => {
    const siblings =
      brief && node.document ? nodes.filter(({ document }) => document === node.document) : [];
    if (siblings.length <= MOST_ELEMENTS) return [nodeRow(node)];
    const all = {
      ...node,
      id: node.document ?? '',
      title: `(${siblings.length} of its elements)`,
      status: undefined,
    };
    return node === siblings[0] ? [nodeRow(all)] : [];
  });
}

function nodeRow(
  { id, layer, kind, title, status, project, file, line }: TraceNode,
  change?: string,
): Cell[] {
  const what = kind === 'test' && title ? title : { text: id, code: true, aside: title };
  return [
    layer ?? kind,
    what,
    change ?? statusCell(status),
    project,
    { text: `${file}:${line}`, code: true },
  ];
}

function matrixGrid({ layers, rows }: Trace, brief: boolean): Grid {
  const list = (items: readonly string[] = []): Cell =>
    items.length === 0 ? '-' : { text: listSome(items, brief ? 2 : 12), code: true };
  const files = (items: readonly string[]): Cell =>
    brief && items.length > 1 ? count(items.length, 'file') : list(items);
  const share = ({ covered, total }: TraceRow): Cell =>
    total === 0 ? '-' : { text: `${covered}/${total}`, tone: covered === total ? 'pass' : 'skip' };
  return {
    title: 'From requirements to tests',
    headings: [...layers, 'Code', 'Tests', 'Criteria'],
    rows: rows.map((row) => [
      ...layers.map((layer) => list(row.chain[layer])),
      files(row.code),
      files(row.tests),
      share(row),
    ]),
  };
}
