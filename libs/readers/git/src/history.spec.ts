import { Folder } from '#testing';
import {
  deletedSince,
  Git,
  isCleanCheckoutOf,
  parentsOfNextCommit,
  resolveCommit,
  trackedButIgnored,
} from './index';

test('a checkout is clean only with no edit, even one that git is told to overlook', async () => {
  const folder = new Folder({ a: '1' }).commit();
  const git = Git.around(folder.root);
  const head = await resolveCommit(git, 'HEAD');
  expect(await isCleanCheckoutOf(git, head)).toBe(true);
  folder.git('update-index', '--assume-unchanged', 'a');
  expect([await isCleanCheckoutOf(git, head), await isCleanCheckoutOf(git, '0')]).toEqual([
    false,
    false,
  ]);
});

test('a branch knows what it deleted, and a merge both its parents', async () => {
  const folder = new Folder({ a: '1', b: '1' }).commit();
  const git = Git.around(folder.root);
  folder.git('switch', '--create', 'work');
  folder.commit({ a: null, '.gitignore': 'b\n' });
  expect([
    await deletedSince(git, 'main'),
    await deletedSince(git, 'nowhere'),
    await trackedButIgnored(git),
  ]).toEqual([['a'], [], ['b']]);

  folder.git('switch', 'main');
  folder.git('merge', '--no-ff', '--no-commit', 'work');
  expect(await parentsOfNextCommit(git)).toEqual([
    folder.git('rev-parse', 'main'),
    folder.git('rev-parse', 'work'),
  ]);
});
