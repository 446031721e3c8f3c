import fs from 'node:fs';
import glob from 'fast-glob';
import { REPOSITORY } from '#testing';
import { CodeFile } from './node';
import { parseFiles } from './read-code';
import { decodeTree, encodeTree } from './stored-tree';

/** Every field of every node that can be reached, with each link as the number of its target. */
function flatten(file) {
  const ids = new Map();
  const idOf = (node) => node && (ids.get(node) ?? ids.set(node, ids.size).size - 1);
  const { root, imports, exports, byKind, ...fields } = file;
  const top = {
    fields: { ...fields, lines: undefined },
    root: idOf(root),
    imports: imports.map((each) => ({ ...each, node: idOf(each.node) })),
    exports: exports.map(({ name, local, from, node, value }) => [
      name,
      local,
      from,
      idOf(node),
      idOf(value),
    ]),
    byKind: Array.from(byKind, ([kind, nodes]) => [kind, nodes.map(idOf)]),
  };
  const nodes = [];
  for (const node of ids.keys()) {
    const links = {
      parent: idOf(node.parent),
      declared: idOf(node.declared),
      children: node.children.map(idOf),
    };
    nodes.push({ ...node, ...links, file: node.file === file });
  }
  return JSON.stringify({ ...top, nodes });
}

const ODD = {
  'decorated.ts': "import A, { b as c } from 'a';\n@Controller() class K { @Get() m(@Q() q) {} }",
  'template.tsx': 'const v = <p a={`x${y}z`} {...{ k }} />; // note\nexport * from "./all";',
  'broken.js': 'function ( { "\ud800',
  'tagged.go': 'package p\nimport _ "embed"\ntype T struct {\n\tA int `json:"a"` // note\n}\n',
  'common.js': 'module.exports = { a, b() {}, ...require("c") };',
  'empty.ts': '',
};

test('a tree comes back from its stored form with every node and link as it was', async () => {
  const real = glob
    .sync(['libs/languages/src/typescript/*s.ts', 'examples/shop/**/*.go'], { cwd: REPOSITORY })
    .map((path) => ({ path, text: fs.readFileSync(`${REPOSITORY}/${path}`, 'utf8') }));
  const odd = Object.entries(ODD).map(([path, text]) => ({ path, text }));
  expect(real.length).toBeGreaterThan(3);
  for (const file of await parseFiles([...real, ...odd])) {
    const stored = JSON.parse(JSON.stringify(encodeTree(file)));
    const decoded = decodeTree(stored, new CodeFile(file.path, file.language, file.text));
    expect(flatten(decoded)).toBe(flatten(file));
  }
});

test('a tree that is still held is shared, until its text changes', async () => {
  const parse = async (text) => (await parseFiles([{ path: 'a.ts', text }]))[0];
  const first = await parse('one();');
  expect(await parse('one();')).toBe(first);
  expect((await parse('two();')).all('call')[0].name).toBe('two');
});
