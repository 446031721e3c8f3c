import { defineRule, memoise, nameOf, parentOf, type Example } from '#core';
import { isBuiltOnlyForTests, locationOf, type CodeFile, type Import, type Node } from '#languages';
import { flag } from '#rules';
import { codeEdits, type Review } from '../change/review';
import type { Tree } from '../change/tree';
import { changing, type ReviewRule } from './review-rule';

/** An import that runs when its file loads. A unit is what loads as one: a file, or a package's folder. */
interface Edge {
  node: Node;
  from: string;
  to: string;
  /** The files of `to`. */
  paths: readonly string[];
}

const unitOf = ({ semantics }: CodeFile, path: string): string =>
  semantics.packages ? parentOf(path) : path;

const namesIn = memoise((file: CodeFile) => new Set(file.all('name').map(({ name }) => name)));

function loadsAtOnce({ node, local, isType }: Import): boolean {
  const { file } = node;
  if (isType) return false;
  if (node.kind === 'call') return node.name === 'require' && node.scope.kind === 'file';
  // TypeScript drops an import that is used only as a type.
  if (local === '' || !/\.[cm]?tsx?$/.test(file.path) || namesIn(file).has(local)) return true;
  return file.exports.some((each) => each.local === local);
}

async function edgesOf(tree: Tree, paths: readonly string[]): Promise<Edge[]> {
  const resolve = await tree.resolver();
  const files = await tree.files(paths.filter((path) => !/_test\.go$|\.d\.[cm]?ts$/.test(path)));
  return files
    .filter(({ text }) => !isBuiltOnlyForTests(text))
    .flatMap((file) =>
      file.imports.filter(loadsAtOnce).flatMap(({ node, specifier }) => {
        const paths = resolve(file.path, specifier);
        const [path] = paths;
        return path === undefined
          ? []
          : { node, from: unitOf(file, file.path), to: unitOf(file, path), paths };
      }),
    );
}

const edgesIn = memoise((tree: Tree) =>
  memoise((paths: readonly string[]) => edgesOf(tree, paths)),
);

/** The shortest chain of imports from some files to a unit. */
async function wayTo(
  tree: Tree,
  paths: readonly string[],
  goal: string,
): Promise<Edge[] | undefined> {
  const ways = new Map<string, Edge[]>([['', []]]);
  for (const way of ways.values()) {
    for (const edge of await edgesIn(tree)(way.at(-1)?.paths ?? paths)) {
      if (edge.to === goal) return [...way, edge];
      if (!ways.has(edge.to)) ways.set(edge.to, [...way, edge]);
    }
  }
  return undefined;
}

/** Whether each of its two ends could already reach the other. */
async function wasInCycle(
  { before, changed }: Review,
  { node: { file }, paths }: Edge,
): Promise<boolean> {
  const oldPath = (path: string): string =>
    changed.find((each) => each.path === path)?.from ?? path;
  const [source, targets] = [oldPath(file.path), paths.map(oldPath)];
  const sources = file.semantics.packages ? before.goFilesIn(parentOf(source)) : [source];
  const present = (files: string[]): string[] => files.filter((path) => before.snapshot.has(path));
  return (
    (await wayTo(before, present(targets), unitOf(file, source))) !== undefined &&
    (await wayTo(before, present(sources), unitOf(file, targets[0] ?? ''))) !== undefined
  );
}

async function addedEdges(review: Review): Promise<Edge[]> {
  const added: Edge[] = [];
  for (const { before, after } of codeEdits(review, 'production')) {
    const known = new Set(
      (await edgesOf(review.before, before ? [before.path] : [])).map(({ to }) => to),
    );
    for (const edge of await edgesOf(review.after, after ? [after.path] : []))
      if (!known.has(edge.to) && edge.to !== edge.from) added.push(edge);
  }
  return added;
}

const ORDER =
  "import { feeOf } from './fee';\n\nexport const total = (goods: number) => goods + feeOf(goods);\n";
const fee = (code: string): Example => ({ 'src/fee.ts': `${code}\n` });
const SHOP = {
  'src/order.ts': ORDER,
  ...fee('export const feeOf = (goods: number) => goods / 10;'),
};

export const importCycle: ReviewRule = defineRule({
  id: 'review/import-cycle',
  severity: 'medium',
  confidence: 'inferred',
  summary:
    'The change adds an import that leads back to its own file. Between Go packages it blocks.',
  why: 'One of the modules loads before the other is ready, so a name is undefined at start-up. Go refuses to build.',
  remedy: 'Move what both need into a third module. If only a type is needed, use `import type`.',
  blocks: 'Between Go packages, which the compiler refuses.',
  examples: () => ({
    bad: changing(
      SHOP,
      fee("import { total } from './order';\n\nexport const feeOf = () => total(1);"),
    ),
    good: changing(
      SHOP,
      fee("import type { total } from './order';\n\nexport const feeOf: typeof total = () => 1;"),
    ),
  }),
  needs: ['review'],
  async *check({ review }) {
    // The other imports of a tangle are the same fault.
    const reported = new Set<string>();
    for (const edge of await addedEdges(review)) {
      const back = reported.has(edge.from)
        ? undefined
        : await wayTo(review.after, edge.paths, edge.from);
      if (!back || (await wasInCycle(review, edge))) continue;
      const units = [edge.from, edge.to, ...back.map(({ to }) => to)];
      for (const unit of units) reported.add(unit);
      // A build constraint may keep one of the files out of every build that has the others.
      const isRefused = [edge, ...back].every(
        ({ node: { file } }) => file.semantics.packages && !file.text.includes('//go:build'),
      );
      yield flag(edge.node, `This import closes a cycle: ${units.map(nameOf).join(' → ')}.`, {
        related: back.map(({ node, to }) => ({ ...locationOf(node), message: `Imports ${to}.` })),
        ...(isRefused && { severity: 'high', confidence: 'verified' }),
      });
    }
  },
});
