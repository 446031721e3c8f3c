import type { Trace, TraceNode } from '#core';
import { inert } from '../style';

const CLASSES: Record<string, string | undefined> = {
  covered: 'pass',
  passed: 'pass',
  failing: 'fail',
  failed: 'fail',
  untested: 'fail',
};
const LONGEST_TITLE = 50;
/** Mermaid draws no more edges than 500, so above this many criteria only documents and files are shown. */
const MOST_CRITERIA = 40;

/** As entities, nothing in a title can end its label or become markup. */
const escaped = (text: string): string =>
  inert(text).replace(/[^\p{L}\d .,:/_-]/gu, (character) => `#${character.codePointAt(0) ?? 0};`);

export function renderMermaid({ nodes, links, criteria, focus }: Trace): string {
  const subjects = new Set(focus?.subjects.map(({ id }) => id));
  const isDetailed = criteria.length <= MOST_CRITERIA;
  const boxOf = (node: TraceNode): string => {
    if (subjects.has(node.id) || (isDetailed && node.kind !== 'element')) return node.id;
    return node.kind === 'test' ? node.file : (node.document ?? node.id);
  };
  const boxes = new Map(nodes.map((node) => [node.id, boxOf(node)]));
  const names = new Map([...new Set(boxes.values())].map((box, index) => [box, `n${index + 1}`]));
  const byId = new Map(nodes.map((node) => [node.id, node]));

  const edges = new Map<string, Set<string>>();
  const held = nodes.flatMap(({ id, document }) =>
    document === undefined ? [] : { from: document, to: id },
  );
  for (const link of [...held, ...links]) {
    const [from, to] = [link.from, link.to].map((id) => names.get(boxes.get(id) ?? ''));
    if (from && to && from !== to) edges.set(from, (edges.get(from) ?? new Set()).add(to));
  }
  dropShortcuts(edges);

  const declared = [...names].map(([box, name]) => {
    const { kind, title = '', status = '' } = byId.get(box) ?? {};
    const short = title.length > LONGEST_TITLE ? `${title.slice(0, LONGEST_TITLE)}…` : title;
    const label = [box, short].filter(Boolean).map(escaped).join('<br/>');
    const tone = kind === 'document' ? undefined : CLASSES[status];
    return `${name}["${label}"]${tone ? `:::${tone}` : ''}`;
  });
  const arrows = [...edges].flatMap(([from, all]) => [...all].map((to) => `${from} --> ${to}`));
  const styles = [
    'classDef pass stroke:#1a7f37,stroke-width:2px',
    'classDef fail stroke:#cf222e,stroke-width:2px',
  ];
  return `flowchart LR\n${[...declared, ...arrows, ...styles].map((line) => `  ${line}\n`).join('')}`;
}

/** Tags are cumulative, so a document names all its ancestors. The longest way to each is enough. */
function dropShortcuts(edges: ReadonlyMap<string, Set<string>>): void {
  for (const [from, targets] of edges) {
    for (const target of [...targets]) {
      const reached = new Set([...targets].filter((other) => other !== target));
      for (const at of reached)
        if (at !== from) for (const next of edges.get(at) ?? []) reached.add(next);
      if (reached.has(target)) targets.delete(target);
    }
  }
}
