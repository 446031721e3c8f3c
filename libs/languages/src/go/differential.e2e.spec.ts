import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import glob from 'fast-glob';
import { describeWith, Folder } from '#testing';
import { answerOf, askGoParser } from '../testing/go-parser';
import { parse } from '../testing/shape';

/** With NX_GATES_TEST_ROUNDS=40, that is the whole standard library. */
const EVERY = Math.ceil(40 / Number(process.env.NX_GATES_TEST_ROUNDS ?? 1));

async function expectTheSame(paths) {
  const answers = askGoParser(paths);
  for (const [at, path] of paths.entries()) {
    const ours = answerOf(await parse(path, fs.readFileSync(path, 'utf8')));
    if (JSON.stringify(ours) !== JSON.stringify(answers[at]))
      expect({ path, ...ours }).toEqual({ path, ...answers[at] });
  }
  return answers;
}

describeWith('go', 'sh')('against go/parser', () => {
  test('the standard library has the same nodes, at the same places', async () => {
    const root = execFileSync('go', ['env', 'GOROOT'], { encoding: 'utf8' }).trim();
    const paths = glob
      .sync('**/*.go', { cwd: `${root}/src`, absolute: true, ignore: ['**/testdata/**', 'cmd/**'] })
      .sort()
      .filter((_, at) => at % EVERY === 0);
    const answers = await expectTheSame(paths);
    expect(answers.flatMap(({ nodes }) => nodes).length).toBeGreaterThan(1000);
  });

  test('the same broken code is refused', async () => {
    const bodies = [
      'if x := 1 {}',
      'if {}',
      'for a; b {}',
      'f(a b)',
      'a, b',
      'x := []int{1\n}',
      's[1::3]',
      'var x',
      'if x {} else y()',
      '"a',
      '/* a',
      'x = func(a int, b) {}',
      'switch { f() }',
    ];
    const files = Object.fromEntries(
      bodies.map((body, at) => [`${at}.go`, `package p\nfunc _() {\n${body}\n}\n`]),
    );
    const folder = new Folder(files);
    const answers = await expectTheSame(Object.keys(files).map((name) => folder.path(name)));
    expect(answers.filter(({ accepted }) => accepted)).toEqual([]);
  });
});
