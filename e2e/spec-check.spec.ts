import { Folder, lastRun, nxWorkspace, type Files } from '#testing';
import { pairOf, SAMPLE } from '../libs/gates/spec-check/src/contracts/pair';
import {
  BRD,
  cacheFor,
  CHAIN,
  EARS,
  pathOf,
  REQ,
  spec,
} from '../libs/gates/spec-check/src/testing/specs';

describe('across projects', () => {
  const [upstream, unrelated] = [
    pathOf('BRD-01', 'shop', 'b/docs'),
    pathOf('BRD-02', 'shop', 'b/docs'),
  ];
  const dependent = pathOf('EARS-01', 'shop', 'a/docs');
  const twoProjects = () =>
    nxWorkspace({
      'a/project.json': { name: 'a' },
      'b/project.json': { name: 'b' },
      [upstream]: CHAIN[BRD],
      [unrelated]: spec('BRD-02'),
      [dependent]: CHAIN[EARS],
    });
  const withoutRefunds = CHAIN[BRD].replace('BRD.01.01.02', 'BRD.01.01.03');

  test('an upstream edit makes the dependent affected and reruns it, and an unrelated one does neither', () => {
    const workspace = twoProjects();
    workspace.env.NX_DAEMON = 'true';
    function after(files: Files) {
      workspace.commit(files);
      const listed = workspace.nx('show', 'projects', '--affected', '--base=HEAD~1', '--json');
      workspace.nx('run', 'a:spec-check');
      return [JSON.parse(listed.stdout).includes('a'), lastRun(workspace)['a:spec-check']];
    }
    try {
      expect(after({})).toEqual([false, 'passed']);
      expect(after({ [unrelated]: spec('BRD-02', { owner: 'Finance' }) })).toEqual([
        false,
        'cached',
      ]);
      expect(after({ [upstream]: withoutRefunds })).toEqual([true, 'failed']);
    } finally {
      workspace.nx('daemon', '--stop');
    }
  });

  test('a commit that removes an upstream element is blocked for the tag that names it', () => {
    const workspace = twoProjects().write({ [upstream]: withoutRefunds });
    workspace.git('add', '--all');
    const { status, stdout } = workspace.gates('hook', 'pre-commit');
    expect({ status, rules: stdout.match(/spec\/[\w-]+/g) }).toEqual({
      status: 1,
      rules: ['spec/dangling-tag'],
    });
  });
});

test('fix follows a named file into its folder, accepts drift, and writes reports that raise nothing', () => {
  const flat = 'docs/07_REQ/REQ-01_shop.md';
  const folder = new Folder({
    [BRD]: CHAIN[BRD],
    [EARS]: CHAIN[EARS],
    ...cacheFor(EARS, { [BRD]: 'Something else altogether.\n' }),
    [flat]: CHAIN[REQ].replace('90%', '10%'),
    'README.md': `[The cart](${flat})\n`,
  });
  const { status, stdout } = folder.gates('fix', flat, EARS, '--accept-drift', '--report');
  expect({ status, stdout }).toEqual({
    status: 0,
    stdout: expect.stringContaining('Wrote 4 reports.'),
  });
  expect(folder.read('README.md')).toBe(`[The cart](${REQ})\n`);
  expect(folder.read(EARS)).toContain('| **Version** | 2.0.0 |');
  expect(folder.read(REQ.replace(/_shop\.md$/, '.F_fix_report_v001.md'))).toContain(
    'spec/misplaced-document',
  );
  expect(folder.report('check').findings).toEqual([]);
});

test('doc-review reports a placeholder or a tag only where spec-check does not', async () => {
  const files = {
    ...CHAIN,
    [REQ]: spec('REQ-01', { history: '[TODO: record it]\n\n@brd: BRD_01' }),
  };
  const folder = new Folder(files);
  const rules = () => folder.report('check').findings.map(({ rule }) => rule);
  expect(rules()).toEqual(['spec/unfilled-part', 'spec/malformed-tag']);
  folder.write({ '.gates/config.yaml': 'gates:\n  spec-check:\n    enabled: false\n' });
  expect(rules()).toEqual(['docs/approved-with-placeholder', 'docs/malformed-tag']);
});

test('a moved contract is compared with its old self, whichever file git pairs that with', () => {
  const before = pairOf(SAMPLE.markdown, SAMPLE.yaml);
  const folder = new Folder().commit(before).write({ 'archive/orders.yaml': SAMPLE.yaml });
  for (const [file, text] of Object.entries(before))
    folder.write({
      [file]: null,
      [file.replaceAll('_orders', '_sales')]: text.replace('200', '202'),
    });
  const check = () => folder.gates('check', '--gate=spec-check', '--base=main').stdout;

  expect(check()).toContain('spec/breaking-change');
  folder.git('add', '--all');
  expect(folder.git('status', '--short')).toContain('.yaml -> archive/orders.yaml');
  expect(check()).toContain('spec/breaking-change');
});
