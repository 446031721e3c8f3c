import fs from 'node:fs';
import { FsTree } from 'nx/src/generators/tree';
import { Folder } from '#testing';
import { generate } from '../../../testing/generate';
import brd from '../brd/generator';
import ctr from '../ctr/generator';
import ears from '../ears/generator';

const req = (root: string, number: number, api: string) => ({
  [`${root}/07_REQ/REQ-0${number}_a/REQ-0${number}_a.md`]: `# REQ-0${number}: Part ${number}\n\n## Interface Specifications\n\n${api}\n`,
});
const workspace = (files = {}) =>
  new Folder({ 'nx.json': {}, 'apps/api/project.json': { name: 'api' }, ...files });

test('--analyze writes nothing, and --all writes what is missing, once, beside each REQ', async () => {
  const folder = workspace({
    ...req('docs', 1, '- GET /a'),
    ...req('docs', 2, 'None.'),
    ...req('apps/api/docs', 3, '- PUT /b'),
  });
  expect(await generate(folder, ctr, { analyze: true })).toMatch(
    /REQ-01 {2}needs a contract.*GET \/a\.\nREQ-02 {2}needs none/,
  );
  expect(await generate(folder, ctr, { analyze: true, project: 'api' })).not.toContain('REQ-01');
  expect(fs.existsSync(folder.path('docs/08_CTR'))).toBe(false);
  await generate(folder, ctr, { all: true });
  expect(folder.read('docs/08_CTR/CTR-01_part_1/CTR-01_part_1.yaml')).toContain('/a:');
  expect(folder.read('apps/api/docs/08_CTR/CTR-02_part_3/CTR-02_part_3.yaml')).toContain('/b:');
  expect(await generate(folder, ctr, { all: true })).toContain('No contract is missing');
});

test("an index keeps its line endings, and a tree's pending documents count", async () => {
  const index = 'apps/api/docs/01_BRD/BRD-00_index.md';
  const tree = new FsTree(workspace({ [index]: '| ID |\r\n|-|\r\n' }).root, false);
  await brd(tree, { name: 2030, project: 'api' });
  await ears(tree, { from: 'BRD-01' });
  expect(tree.read(index, 'utf8')).toBe(
    '| ID |\r\n|-|\r\n| [BRD-01](BRD-01_2030/BRD-01_2030.md) |\r\n',
  );
  expect(tree.exists('apps/api/docs/03_EARS/EARS-01_2030/EARS-01_2030.md')).toBe(true);
});

test('it writes neither over an ignored file nor through a link, and suggests a project', async () => {
  const folder = workspace({
    '.gitignore': '*_index.md\n',
    'docs/01_BRD/BRD-00_index.md': 'Mine.',
  });
  fs.symlinkSync('../../docs', folder.path('apps/api/docs'));
  folder.commit();
  await expect(generate(folder, brd, { name: 'a' })).rejects.toThrow('git ignores it');
  await expect(generate(folder, brd, { name: 'a', project: 'api' })).rejects.toThrow(
    'symbolic link',
  );
  await expect(generate(folder, brd, { name: 'a', project: 'apy' })).rejects.toThrow(
    'Did you mean "api"?',
  );
});
