import { parseFiles, type CodeFile, type Node } from '#languages';
import type { Region } from '#readers/test-reports';

const DECLARATIONS = new Set(['import', 'function', 'class', 'block', 'error']);
/** The syntax tree has no node for these. */
const JUMP = /(?<=^|[;{:)])[ \t]*(continue|goto|fallthrough)\b/gm;

/** The statements of a file that no report lists, as near to its tools' count as syntax allows. */
export async function statementsOf(path: string, text: string): Promise<Region[]> {
  const isComponent = /\.(vue|svelte)$/.test(path);
  const source = isComponent ? { path: `${path}.ts`, text: scriptOf(text) } : { path, text };
  const [file] = await parseFiles([source]);
  if (!file) return [];
  const spans = [
    ...(file.isGo ? goStatements(file) : scriptStatements(file)),
    ...Array.from(file.text.matchAll(JUMP), ({ index }) => ({ start: index, end: index + 1 })),
  ];
  return spans.map(({ start, end }) => ({
    key: `${start}-${end}`,
    line: file.locate(start).line,
    endLine: file.locate(end - 1).line,
    weight: 1,
    covered: false,
  }));
}

/** Blanks all but a component's scripts, and keeps their lines where they are. */
function scriptOf(text: string): string {
  return text
    .split(/<script\b[^>\n]{0,1000}>|<\/script>/)
    .map((part, index) => (index % 2 === 1 ? part : part.replace(/.+/g, '')))
    .join('');
}

/** What follows a case's colon, or all of a plain block. */
function statementsIn({ children, file, start, end }: Node): readonly Node[] {
  if (!file.text.startsWith('case', start)) return children;
  const last = children.findIndex((child, at) =>
    file.text.slice(child.end, children[at + 1]?.start ?? end).includes(':'),
  );
  return children.slice(last + 1);
}

function goStatements(file: CodeFile): Node[] {
  // A bare name is a label.
  const listed = file
    .all('block')
    .flatMap(statementsIn)
    .filter(({ kind }) => kind !== 'name');
  return [...listed, ...file.all('if').filter(({ parent }) => parent?.kind === 'if')];
}

function scriptStatements(file: CodeFile): Node[] {
  const exported = file.root.childrenOf('export').filter(({ name }) => name === '');
  const listed = [file.root, ...exported, ...file.all('block')].flatMap(statementsIn);
  // The bodies that need no braces.
  const bare = [
    ...file.all('if').flatMap(({ args }) => args),
    ...[...file.all('function'), ...file.all('loop'), ...file.all('field')].flatMap(
      ({ last }) => last ?? [],
    ),
  ];
  return [...listed, ...bare].filter(
    ({ kind, children }) =>
      !DECLARATIONS.has(kind) &&
      !['export', 'decorator', 'parameter', 'string'].includes(kind) &&
      !(kind === 'assign' && children.length < 2),
  );
}
