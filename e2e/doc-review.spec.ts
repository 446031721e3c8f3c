import fs from 'node:fs';
import { docReview } from '#gates/doc-review';
import {
  CLI,
  Folder,
  lastRun,
  nxWorkspace,
  runGateOn,
  testRuleExamples,
  type Files,
} from '#testing';

// Mermaid runs in a worker, which needs the build.
testRuleExamples(docReview, (files) =>
  files['README.md']?.startsWith('```mermaid')
    ? new Folder(files).linkPackages().report('check', '--gate=doc-review').results[0]
    : runGateOn(docReview, files),
);

test('Mermaid accepts valid diagrams, and a fault is placed on its line', () => {
  const diagrams = [
    'sequenceDiagram\n  A->>B: Pay<br/>now',
    'classDiagram\n  class Order {\n    +total() int\n  }',
    'pie\n  "Paid" : 3',
    '%% A comment\nflowchart LR\n  A --> B\n  B -> C',
  ];
  const text = diagrams.map((source) => `\`\`\`mermaid\n${source}\n\`\`\`\n`).join('\n');
  const { findings } = new Folder({ 'a.md': text })
    .linkPackages()
    .report('check', '--gate=doc-review');
  expect(findings).toMatchObject([{ rule: 'docs/invalid-diagram', source: '  B -> C' }]);
});

test('a workspace below the top of its repository, with symbolic links', () => {
  const folder = new Folder({
    LICENSE: '',
    'web/nx.json': {},
    'web/docs/a.md':
      '[a](/web/nx.json) [b](/LICENSE) [c](../../LICENSE) [d](../latest/a.md) [e](/web/gone.md)\n',
  });
  fs.symlinkSync('docs', folder.path('web/latest'));
  fs.symlinkSync('docs/a.md', folder.path('web/README.md'));
  folder.commit();
  const { stdout } = folder.run(process.execPath, [CLI, 'check', '--gate=doc-review', '--json'], {
    cwd: 'web',
  });
  expect(JSON.parse(stdout).results).toMatchObject([
    {
      notes: ['Not checked: 2 links out of the workspace.'],
      findings: [{ message: expect.stringContaining('/web/gone.md') }],
    },
  ]);
});

describe('across projects', () => {
  const ODD_NAME = 'b/@plan (v2), [final]+!.png';
  const twoProjects = () =>
    nxWorkspace({
      'a/project.json': { name: 'a' },
      'a/README.md': `[a](../b/guide.md#install) ![b](<../${ODD_NAME}>)\n`,
      'b/project.json': { name: 'b' },
      'b/guide.md': '# Install\n',
      'b/other.md': '# Other\n',
      [ODD_NAME]: 'picture',
    });

  test('a commit that renames a heading or deletes a file is blocked for the link to it', () => {
    const workspace = twoProjects().write({ 'b/guide.md': '# Setup\n', [ODD_NAME]: null });
    workspace.git('add', '--all');
    const { status, stdout } = workspace.gates('hook', 'pre-commit');
    expect({ status, rules: stdout.match(/docs\/broken-\w+/g) }).toEqual({
      status: 1,
      rules: ['docs/broken-anchor', 'docs/broken-link'],
    });
  });

  test('with the daemon on, a is affected and rerun by what it links to, and by nothing else', () => {
    const workspace = twoProjects();
    workspace.env.NX_DAEMON = 'true';
    function after(files: Files) {
      workspace.commit(files);
      const listed = workspace.nx('show', 'projects', '--affected', '--base=HEAD~1', '--json');
      workspace.nx('run', 'a:doc-review');
      return [JSON.parse(listed.stdout).includes('a'), lastRun(workspace)['a:doc-review']];
    }
    try {
      expect(after({})).toEqual([false, 'passed']);
      expect(after({ 'b/other.md': '# Changed\n', 'b/new.txt': '' })).toEqual([false, 'cached']);
      expect(after({ 'b/guide.md': '# Setup\n' })).toEqual([true, 'failed']);
      expect(after({ 'b/guide.md': '# Install\n', [ODD_NAME]: null })).toEqual([true, 'failed']);
      expect(after({ [ODD_NAME]: 'new picture' })).toEqual([true, 'passed']);
      expect(after({ [ODD_NAME]: 'newer picture' })).toEqual([true, 'passed']);
      // An edited link moves the inputs with it.
      expect(after({ 'a/README.md': '[a](../b/other.md#changed)\n' })).toEqual([true, 'passed']);
      expect(after({ 'b/guide.md': null })).toEqual([false, 'cached']);
      expect(after({ 'b/other.md': null })).toEqual([true, 'failed']);
    } finally {
      workspace.nx('daemon', '--stop');
    }
  });
});
