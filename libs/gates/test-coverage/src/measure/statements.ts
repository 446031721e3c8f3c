import { parseFiles, type CodeFile, type Node } from '#languages';
import type { Region } from '#readers/test-reports';

const DECLARATIONS = new Set(['import', 'function', 'class', 'alias', 'block', 'error']);

/** The statements of a file that no report lists, as near to its tools' count as syntax allows. */
export async function statementsOf(path: string, text: string): Promise<Region[]> {
  const isComponent = /\.(vue|svelte)$/.test(path);
  const source = isComponent ? { path: `${path}.ts`, text: scriptOf(text) } : { path, text };
  const [file] = await parseFiles([source]);
  if (!file) return [];
  const spans = file.semantics.packages ? statementsOfPackage(file) : statementsOfModule(file);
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
function statementsIn({ children, split }: Node): readonly Node[] {
  return children.slice(split);
}

/** Go has no statements outside its functions. */
function statementsOfPackage(file: CodeFile): Node[] {
  const listed = file.all('block').flatMap(statementsIn);
  return [...listed, ...file.all('if').filter(({ parent }) => parent?.kind === 'if')];
}

function statementsOfModule(file: CodeFile): Node[] {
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
