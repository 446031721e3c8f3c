import { joinPath, nameOf, parentOf, type TextEdit } from '#core';
import { appendRows, escapeText, markdownTable, readMarkdown, type Table } from '#readers/markdown';
import { findIds } from '#readers/specs';
import type { Draft, Scaffold } from './request';
import { linkTo } from './templates/blocks';

interface Register {
  name: string;
  /** The names that an existing one may have. */
  pattern: RegExp;
  title: string;
  header: string[];
}

/** Adds a row to the layer's index and to its traceability matrix, and changes nothing else in them. */
export async function register(draft: Draft, scaffold: Scaffold): Promise<void> {
  const { request, layerFolder, snapshot, tags, files } = draft;
  const { layer } = request.type;
  const tagged = (name: string): string => tags.get(name)?.join(', ') ?? '';
  const link = linkTo(layerFolder, scaffold.file, draft.id);

  function cellUnder(header: string): string {
    const name = header.toLowerCase();
    if (
      /^(?:id|doc(?:ument)?)(?: id)?$/.test(name) ||
      [name, name.replace(/ id$/, '')].includes(layer.toLowerCase())
    )
      return link;
    if (/title|^name$/.test(name)) return escapeText(draft.title);
    if (/^(?:location|path|file)$/.test(name)) return linkTo(layerFolder, scaffold.file);
    if (/created|date|updated/.test(name)) return request.now.slice(0, 10);
    if (name === 'status') return request.type.statuses[0] ?? '';
    if (/^(?:upstream|sources?)$/.test(name)) {
      return (
        [...[...tags.keys()].map(tagged), ...files.map((file) => linkTo(layerFolder, file))].join(
          ', ',
        ) || 'None'
      );
    }
    const score = scaffold.scores.find(
      (each) => name.startsWith(each.name.toLowerCase()) || name === 'score',
    );
    return score ? `${score.value}%` : tagged(name.replace(/^(?:source |upstream |@)/, ''));
  }

  // The new ones have no status or score, which would soon be out of date.
  const registers: Register[] = [
    { name: 'index', pattern: /^index$/i, title: 'index', header: ['ID', 'Title', 'Created'] },
    {
      name: 'TRACEABILITY_MATRIX',
      pattern: /^traceability_matrix$/i,
      title: 'traceability matrix',
      header: ['ID', 'Upstream'],
    },
  ];
  for (const { name, pattern, title, header } of registers) {
    const existing = snapshot.files.find(
      (file) =>
        parentOf(file) === layerFolder &&
        pattern.test(/^[A-Z]+-0+_(.+)\.md$/.exec(nameOf(file))?.[1] ?? ''),
    );
    const table = markdownTable(header, [header.map(cellUnder)]);
    if (!existing) {
      scaffold.created.set(
        joinPath(layerFolder, `${layer}-00_${name}.md`),
        `# ${layer} ${title}\n\n${table}\n`,
      );
      continue;
    }
    const { tables, text } = await readMarkdown(snapshot, existing);
    const listed = ({ rows }: Table): number =>
      rows.filter(({ cells }) => findIds(cells[0]?.text ?? '')[0]?.layer === layer).length;
    const [list] = tables
      .filter(
        (each) =>
          cellUnder(each.header.cells[0]?.text.trim() ?? '') === link &&
          (listed(each) > 0 || each.rows.length === 0),
      )
      .sort((a, b) => listed(b) - listed(a));
    const gap = text.trim() === '' ? '' : text.endsWith('\n') ? '\n' : '\n\n';
    const edit: TextEdit = list
      ? appendRows(list, [cellUnder])
      : { start: text.length, end: text.length, text: `${gap}${table}\n` };
    scaffold.edited.push({ file: existing, edits: [edit] });
  }
}
