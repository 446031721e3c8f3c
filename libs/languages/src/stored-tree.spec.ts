import fs from 'node:fs';
import glob from 'fast-glob';
import { useFactStore } from '#core';
import { REPOSITORY } from '#testing';
import { CodeFile } from './node';
import { parseFiles } from './read-code';
import { decodeTrees, encodeTrees } from './stored-tree';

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
    byKind: [...byKind.keys()].sort().map((kind) => [kind, byKind.get(kind).map(idOf)]),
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
  'common.js': 'module.exports = { a, b() {}, ...require("c") };',
  'empty.ts': '',
};

test('a tree comes back from its stored form with every node and link as it was', async () => {
  const real = glob
    .sync(['libs/languages/src/typescript/*s.ts'], { cwd: REPOSITORY })
    .map((path) => ({ path, text: fs.readFileSync(`${REPOSITORY}/${path}`, 'utf8') }));
  const odd = Object.entries(ODD).map(([path, text]) => ({ path, text }));
  expect(real.length).toBeGreaterThan(3);
  const files = await parseFiles([...real, ...odd]);
  const stored = JSON.parse(JSON.stringify(encodeTrees(files)));
  const empty = files.map(({ path, language, text }) => new CodeFile(path, language, text));
  expect(decodeTrees(stored, empty).map(flatten)).toEqual(files.map(flatten));
});

test('an edit or a new file stores one pack again, and gives the new tree', async () => {
  const [entries, written] = [new Map(), []];
  const entry = (_, content) => ({
    read: () => entries.get(content),
    write: (data) => written.push(entries.set(content, data())),
  });
  const source = (name, call = 'old') => ({
    path: `${name}.ts`,
    text: `${call}(${name});`.padEnd(400),
  });
  const sources = Array.from({ length: 200 }, (_, at) => source(at));
  useFactStore({ entry });
  try {
    await parseFiles(sources);
    // So that no tree is still held.
    await parseFiles(sources.map(({ path }) => ({ path, text: '' })));
    written.length = 0;
    const files = await parseFiles(
      sources.with(150, source(150, 'edited')).toSpliced(20, 0, source(1000)),
    );
    expect(written).toHaveLength(2);
    expect([151, 152].map((at) => files[at].all('call')[0].text)).toEqual([
      'edited(150)',
      'old(151)',
    ]);
  } finally {
    useFactStore(undefined);
  }
});

test('a tree that is still held is shared, until its text changes', async () => {
  const parse = async (text) => (await parseFiles([{ path: 'a.ts', text }]))[0];
  const first = await parse('one();');
  expect(await parse('one();')).toBe(first);
  expect((await parse('two();')).all('call')[0].name).toBe('two');
});
