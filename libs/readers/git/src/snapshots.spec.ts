import fs from 'node:fs';
import { readText } from '#core';
import { Folder } from '#testing';
import { Git } from './git';
import { commitSnapshot, indexSnapshot, workingTreeSnapshot } from './snapshots';

async function allThree(folder: Folder, below = '.') {
  const git = Git.around(folder.path(below));
  const head = folder.git('rev-parse', 'HEAD');
  return Promise.all([
    workingTreeSnapshot(folder.path(below)),
    indexSnapshot(git),
    commitSnapshot(git, head),
  ]);
}

test('the working tree, the index and a commit each show their own files and content', async () => {
  const folder = new Folder().commit({
    'a.md': 'committed',
    'gone.md': '',
    '.gitignore': '*.log\n',
  });
  folder.write({ 'a.md': 'staged', 'staged.md': '' }).git('add', '.');
  folder.write({
    'a.md': 'on disk',
    'gone.md': null,
    'new.md': '',
    'x.log': '',
    'node_modules/p/i.js': '',
  });

  const snapshots = await allThree(folder);
  expect(snapshots.map(({ files }) => files.join(' '))).toEqual([
    '.gitignore a.md new.md staged.md',
    '.gitignore a.md gone.md staged.md',
    '.gitignore a.md gone.md',
  ]);
  expect(await Promise.all(snapshots.map((snapshot) => readText(snapshot, 'a.md')))).toEqual([
    'on disk',
    'staged',
    'committed',
  ]);
});

test('odd names and binary content survive, in a workspace below the git root', async () => {
  const names = ['-dash.md', 'a "quote" $x.md', 'dossier é/ü.md', 'new\nline.md'];
  const bytes = (name) => Buffer.concat([Buffer.from([0, 255, 10]), Buffer.from(name)]);
  const folder = new Folder().commit({
    'outside.md': '',
    ...Object.fromEntries(names.map((name) => [`ws/${name}`, bytes(name)])),
  });

  for (const snapshot of await allThree(folder, 'ws')) {
    expect(snapshot.files).toEqual(names);
    expect(await Promise.all(names.map((name) => snapshot.read(name)))).toEqual(names.map(bytes));
    expect([snapshot.hasDirectory('dossier é'), snapshot.has('-DASH.md')]).toEqual([true, false]);
  }
});

test('a link is followed inside the workspace, and never out of it or round a loop', async () => {
  const folder = new Folder({ 'docs/real.md': 'text', '../secret': 'private' });
  const links = {
    'in.md': 'docs/real.md',
    'out.md': '../secret',
    'loop.md': 'loop.md',
    'dead.md': 'nowhere',
  };
  for (const [link, target] of Object.entries(links)) fs.symlinkSync(target, folder.path(link));

  for (const snapshot of await allThree(folder.commit())) {
    expect(await readText(snapshot, 'in.md')).toBe('text');
    expect([snapshot.isOpaque('in.md'), snapshot.isOpaque('docs/real.md')]).toEqual([true, false]);
    for (const link of ['out.md', 'loop.md', 'dead.md']) {
      await expect(snapshot.read(link)).rejects.toThrow(`${link} is a symbolic link`);
    }
  }
});

test('a folder with no git still honours its ignore files', async () => {
  const folder = new Folder({
    '.gitignore': 'dist\n*.log',
    'dist/a.js': '',
    'p/.gitignore': '!keep.log',
    'p/keep.log': '',
    'p/x.log': '',
  });
  expect((await workingTreeSnapshot(folder.root)).files).toEqual([
    '.gitignore',
    'p/.gitignore',
    'p/keep.log',
  ]);
});

test('a folder that an outer repository ignores is not taken for empty', async () => {
  const folder = new Folder().commit({ '.gitignore': 'scratch', 'scratch/a.md': '' });
  expect((await workingTreeSnapshot(folder.path('scratch'))).files).toEqual(['a.md']);
});

test('a file past the size limit is refused', async () => {
  const folder = new Folder({ 'huge.sql': '' });
  fs.truncateSync(folder.path('huge.sql'), 33 * 2 ** 20);
  await expect((await workingTreeSnapshot(folder.root)).read('huge.sql')).rejects.toThrow('32 MiB');
});
