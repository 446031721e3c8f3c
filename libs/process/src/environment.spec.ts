import { Folder } from '#testing';
import { commandEnvironment, findTool, refuseToLoop, runProcess } from './index';

const outer = process.env;
afterEach(() => {
  process.env = outer;
});

test("a command finds the nearest installed tool, and none of git's repository variables", async () => {
  const folder = new Folder({ 'api/a': '' }).linkPackages();
  process.env = { ...outer, GIT_INDEX_FILE: 'index', FORCE_COLOR: '1' };
  expect([
    findTool('jest', folder.root, 'api'),
    findTool('no-such-tool', folder.root, 'api'),
  ]).toEqual([folder.path('node_modules/.bin/jest'), undefined]);
  const options = {
    cwd: folder.root,
    env: commandEnvironment(folder.root, 'api'),
    stdoutFile: folder.path('out'),
  };
  const { output } = await runProcess(
    { shell: 'echo "$CI$GIT_INDEX_FILE$FORCE_COLOR"; echo warned >&2' },
    options,
  );
  expect([folder.read('out'), output]).toEqual(['true\n', 'warned\n']);
});

test('a command may start the gates in another workspace, but not in its own', () => {
  process.env = commandEnvironment('/shop', '.');
  expect(() => refuseToLoop('/other')).not.toThrow();
  expect(() => refuseToLoop('/shop')).toThrow('would never end');
});
