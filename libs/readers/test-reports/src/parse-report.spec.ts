import { mergeCoverage, parseReport, tallyOf } from './index';

const parse = (content) =>
  parseReport(
    'report',
    Buffer.from(typeof content === 'string' ? content : JSON.stringify(content)),
  );
const lines = (regions) => regions.map(({ line, covered }) => (covered ? line : -line));
const place = (line, end = line) => ({
  start: { line, column: 0 },
  end: { line: end, column: null },
});
const events = (...rows) =>
  rows
    .map(([Action, Test, Output]) =>
      JSON.stringify({ Time: 't', Action, Package: 'x/a', Test, Output }),
    )
    .join('\n');

describe('coverage', () => {
  const istanbul = {
    path: '/w/a.ts',
    statementMap: { 0: place(1, 4), 1: place(2) },
    s: { 0: 3, 1: 0 },
    branchMap: { 0: { loc: place(2) } },
    b: { 0: [0, 3] },
  };

  test.each([istanbul, { data: istanbul }])('Istanbul JSON', (entry) => {
    const [file] = parse({ 'a.ts': entry }).coverage;
    expect(file).toMatchObject({ path: '/w/a.ts', unit: 'statements' });
    expect([lines(file.regions), lines(file.branches), file.regions[0].endLine]).toEqual([
      [1, -2],
      [-2, 2],
      4,
    ]);
  });

  test('LCOV, with a mark of byte order and Windows line ends', () => {
    const text =
      '\ufeffTN:\r\nSF:src/a.js\r\nFN:1,f\r\nDA:1,2,hash\r\nDA:2,0\r\nBRDA:1,0,0,-\r\nBRDA:1,0,1,4\r\nend_of_record\r\n';
    const [file] = parse(text).coverage;
    expect([file.path, file.unit, lines(file.regions), lines(file.branches)]).toEqual([
      'src/a.js',
      'lines',
      [1, -2],
      [-1, 1],
    ]);
  });

  test("Cobertura, without counting a method's lines twice", () => {
    const [file] = parse(`<?xml version="1.0"?><!DOCTYPE coverage SYSTEM "coverage.dtd">
      <coverage><sources><source>/w</source></sources><packages><package><classes><class filename="a&amp;b.ts">
        <methods><method><lines><line number="1" hits="1"/></lines></method></methods>
        <lines><line number="1" hits="1" condition-coverage="50% (1/2)"/><line number="2" hits="0"/></lines>
      </class></classes></package></packages></coverage>`).coverage;
    expect([file.alternatives, lines(file.regions), lines(file.branches)]).toEqual([
      ['/w/a&b.ts'],
      [1, -2],
      [1, -1],
    ]);
  });

  test('a Go profile counts statements, and a block that recurs once', () => {
    const { coverage } = parse(
      'mode: set\nx/a.go:3.1,5.2 3 0\nx/a.go:6.1,7.2 2 0\nmode: set\nx/a.go:3.1,5.2 3 1\n',
    );
    expect(tallyOf(mergeCoverage('a.go', coverage).regions)).toEqual({ covered: 3, total: 5 });
  });

  test('of two formats for one file, statements win', () => {
    const parts = [parse({ a: istanbul }), parse('SF:a\nDA:2,1\nend_of_record')].flatMap(
      ({ coverage }) => coverage,
    );
    expect(lines(mergeCoverage('a.ts', parts).regions)).toEqual([1, -2]);
  });
});

describe('test results', () => {
  const statuses = ({ results }) =>
    results.map(({ names, status }) => `${names.join('|')} ${status}`);

  test('Jest and Vitest', () => {
    const test = (title, status) => ({
      ancestorTitles: ['cart'],
      title,
      status,
      location: { line: 3 },
      failureMessages: ['no'],
    });
    const report = parse({
      testResults: [
        {
          name: '/w/a.test.ts',
          status: 'failed',
          assertionResults: [test('a', 'passed'), test('b', 'failed'), test('c', 'todo')],
        },
        { name: '/w/b.test.ts', status: 'failed', message: 'SyntaxError', assertionResults: [] },
      ],
    });
    expect(statuses(report)).toEqual(['cart|a passed', 'cart|b failed', 'cart|c skipped']);
    expect(report.results[1]).toMatchObject({ origin: '/w/a.test.ts', line: 3, output: 'no' });
    expect(report.suiteFailures).toEqual([{ origin: '/w/b.test.ts', output: 'SyntaxError' }]);
  });

  test('JUnit XML, as each tool writes it', () => {
    const report = parse(`<testsuites>
      <testsuite name="a.test.ts"><testcase classname="a.test.ts" name="cart &gt; adds"/></testsuite>
      <testsuite name="cart"><testcase classname="cart sums" name="cart sums"><skipped/></testcase></testsuite>
      <testsuite name="outer"><testsuite name="inner"><testcase name="x"><error message="boom"/></testcase></testsuite></testsuite>
      <testsuite name="x/a"><testcase classname="x/a" name="TestA/b"><failure>why</failure></testcase></testsuite>
    </testsuites>`);
    expect(statuses(report)).toEqual([
      'cart|adds passed',
      'cart sums skipped',
      'outer|inner|x failed',
      'TestA/b failed',
    ]);
    expect(report.results.map(({ origin }) => origin)).toEqual([
      'a.test.ts',
      undefined,
      undefined,
      'x/a',
    ]);
  });

  test('in Go, subtests speak for their parent, and a test that never ends has failed', () => {
    const report = parse(
      events(
        ...[
          ['run', 'TestA'],
          ['skip', 'TestA/x'],
          ['pass', 'TestA'],
        ],
        ...[
          ['pass', 'TestB/x'],
          ['output', 'TestB', 'b_test.go:9: no\n'],
          ['fail', 'TestB'],
        ],
        ...[['fail', 'TestC'], ['pass', 'TestC'], ['run', 'TestD'], ['fail']],
      ),
    );
    expect(statuses(report)).toEqual([
      'TestA|x skipped',
      'TestB|x passed',
      'TestB failed',
      'TestC failed',
      'TestD failed',
    ]);
    expect([report.results[2].output, report.suiteFailures]).toEqual(['b_test.go:9: no\n', []]);
  });

  test('a Go package that does not build', () => {
    expect(parse('FAIL\tx/a [build failed]\n').suiteFailures).toMatchObject([{ origin: 'x/a' }]);
  });
});

test.each([
  ['{"a": {"statementMap"', 'not valid JSON'],
  [{ a: { statementMap: { 0: place(1) }, s: {} } }, 'a count of a'],
  ['SF:a\nDA:1,1\n', 'middle of a record'],
  ['SF:a\nDA:1,\nend_of_record', 'line 2'],
  ['TN:\nDA:1,1', 'no source file'],
  ['mode: set\nx/a.go:3.1,5', 'line 2'],
  ['<testsuites><testsuite><testcase name="a">', 'inside <testcase>'],
])('a damaged report is an error, never a part of its figures: %j', (content, reason) => {
  expect(() => parse(content)).toThrow(new RegExp(`^report is damaged: .*${reason}`));
});

test.each([
  '',
  'hello',
  '[]',
  '<html></html>',
  '<coverage><project/></coverage>',
  { total: { lines: {} } },
])('%j is no report', (content) => expect(parse(content)).toBeUndefined());
