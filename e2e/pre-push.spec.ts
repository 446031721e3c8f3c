import { copyOf, Folder, initialisedRepository } from '#testing';

const BAD = '# Guide\n\nSee [the terms](missing.md).\n';

let template: Folder;
beforeAll(() => {
  template = initialisedRepository({
    '.gates/config.yaml': 'gates: { production-readiness: { enabled: false } }',
    // An earlier hook, which needs the refs too.
    '.husky/pre-push': 'cat > ../refs-seen\n',
    'app/project.json': { name: 'app', targets: { e2e: { command: 'exit 1' } } },
    'app/package.json': { scripts: { test: 'sh test.sh', 'test:integration': 'exit 1' } },
    'app/test.sh':
      'git init --quiet "$TMPDIR/own" && git -C "$TMPDIR/own" commit --quiet --allow-empty -m "from a test"\n',
    'app/index.js': '',
    'docs/project.json': { name: 'docs' },
    'docs/guide.md': '# Guide\n',
  }).commit();
});

/** A clone of the template, with a bare remote that already has `main`. */
function published(): Folder {
  const folder = copyOf(template);
  folder.git('init', '--bare', '--initial-branch=main', folder.outside('remote.git'));
  folder.git('remote', 'add', 'origin', folder.outside('remote.git'));
  folder.git('push', '--no-verify', 'origin', 'main');
  return folder;
}

function onBranch(folder: Folder, name: string, files): Folder {
  folder.git('switch', '--create', name);
  return folder.commit(files);
}

const push = (folder: Folder, ...args: string[]) => folder.run('git', ['push', 'origin', ...args]);
const outcome = (status, pattern) => ({ status, output: expect.stringMatching(pattern) });
const BLOCKED = outcome(1, /docs\/broken-link[^]*NEEDS_FIX[^]*git push --no-verify/);

test('a new branch: only what it affects, with slow tests left to CI, from a linked worktree', () => {
  const [folder, linked] = [published(), new Folder()];
  folder.git('worktree', 'add', '-b', 'feature', linked.root);
  linked.linkPackages().succeed('npm', 'run', 'prepare');
  const head = linked.commit({ 'app/index.js': '// new\n' }).git('rev-parse', 'HEAD');

  const result = push(linked, 'feature');
  expect(result).toMatchObject(
    outcome(0, /app +PASS[^]*Left to CI: integration, e2e[^]*MERGE_READY/),
  );
  expect(result.output).not.toMatch(/^docs |different tree/m);
  expect(linked.read('../refs-seen')).toContain(`refs/heads/feature ${head}`);
  // The test's own commit went to its own repository, and not through the hook's GIT_DIR.
  expect([
    linked.git('rev-parse', 'HEAD'),
    linked.git('-C', '../tmp/own', 'log', '--format=%s'),
  ]).toEqual([head, 'from a test']);
});

test('pushing main itself is no empty diff, and nor is a force push', () => {
  const folder = published().commit({ 'docs/guide.md': BAD });
  expect(push(folder, 'main')).toMatchObject(BLOCKED);
  folder.git('push', '--no-verify', 'origin', 'main');
  folder.git('reset', '--hard', 'HEAD~');
  expect(push(folder.commit({ 'app/test.sh': 'exit 1' }), '--force', 'main')).toMatchObject(
    outcome(1, /code\/unit-tests-failed/),
  );
});

test('an uncommitted mend cannot pass a bad push', () => {
  const folder = onBranch(published(), 'feature', { 'docs/guide.md': BAD }).write({
    'docs/guide.md': '# Guide\n',
  });
  const result = push(folder, 'feature');
  expect(result).toMatchObject(BLOCKED);
  expect(result.output).toContain('ran on a different tree');
});

test('several refs, none of them HEAD, with a tag: each is judged as itself', () => {
  const folder = onBranch(published(), 'good', { 'docs/guide.md': '# Guide\n\nMore.\n' });
  onBranch(folder, 'bad', { 'docs/guide.md': BAD }).git('tag', '--annotate', '--message=v1', 'v1');
  folder.git('switch', 'main');
  expect(push(folder, 'good', 'v1')).toMatchObject(
    outcome(1, /good \([^]*MERGE_READY[^]*tags\/v1 \([^]*NEEDS_FIX/),
  );
});

test('a deletion, and a tag of what the remote has, need no check', () => {
  const folder = published();
  folder.git('push', '--no-verify', 'origin', 'main:old');
  folder.git('tag', 'v0');
  expect(push(folder, ':old', 'v0')).toMatchObject(outcome(0, /adds nothing to origin\/main/));
});

test("with no local main, the remote's is the base", () => {
  const folder = onBranch(published(), 'feature', { 'docs/guide.md': BAD });
  folder.git('branch', '--delete', 'main');
  expect(push(folder, 'feature')).toMatchObject(
    outcome(1, /compared with origin\/main[^]*docs\/broken-link/),
  );
});

describe('where the base is unknown, it says so and checks everything', () => {
  // The fault is older than the pushed commit, so only a check of everything finds it.
  const EVERYTHING = outcome(1, /docs\/broken-link[^]*Everything was checked/);

  test('a first push', () => {
    const folder = published().commit({ 'docs/guide.md': BAD }).commit({ 'note.txt': '' });
    folder.git('update-ref', '-d', 'refs/remotes/origin/main');
    expect(push(folder, 'main:trunk')).toMatchObject(EVERYTHING);
  });

  test('no merge base', () => {
    const folder = published().write({ 'docs/guide.md': BAD });
    folder.git('checkout', '--orphan', 'unrelated');
    expect(push(folder.commit().commit({ 'note.txt': '' }), 'unrelated')).toMatchObject(EVERYTHING);
  });

  test('a shallow clone', () => {
    const folder = onBranch(published(), 'feature', { 'docs/guide.md': BAD });
    folder.git('push', '--no-verify', 'origin', 'feature');
    const shallow = new Folder();
    shallow.git(
      'clone',
      '--depth=1',
      '--no-single-branch',
      '--branch=feature',
      `file://${folder.outside('remote.git')}`,
      '.',
    );
    shallow.linkPackages().succeed('npm', 'run', 'prepare');
    expect(push(shallow.commit({ 'note.txt': '' }), 'feature')).toMatchObject(EVERYTHING);
  });
});
