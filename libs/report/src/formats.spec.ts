import { randomBytes } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import schema from '@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json';
import Ajv from 'ajv';
import { createReport } from '#core';
import { FORMATS, render } from './formats';
import { finding, hostileReport, sampleReport } from './testing/sample-report';

const options = { colour: false, quiet: false, repositoryPath: 'ws' };
const show = (format, report = sampleReport) => render(format, report, options);

test.each(Object.keys(FORMATS))(
  "in %s, users' text cannot move a cursor or start a workflow command",
  async (format) => {
    const text = await show(format, hostileReport);
    for (const forbidden of ['\x1b', '\x07', '\r', '##[']) expect(text).not.toContain(forbidden);
    expect(text).not.toMatch(/^\s*::(error::x|stop-commands)/m);
  },
);

test.each(['terminal', 'markdown', 'html', 'sarif', 'json'])(
  '%s shows the way from the source to the sink, in order',
  async (format) => {
    const flow = ['it arrives', 'it is passed on', 'it is run'].map((message, at) => ({
      file: `step${at}.ts`,
      line: at + 1,
      column: 1,
      message,
    }));
    const results = [{ ...sampleReport.results[0], findings: [{ ...finding, flow }] }];
    expect(await show(format, createReport(results))).toMatch(
      /step0\.ts[^]*it arrives[^]*step1\.ts[^]*it is passed on[^]*step2\.ts[^]*it is run/,
    );
  },
);

describe('SARIF', () => {
  const validate = new Ajv({
    strict: false,
    unicodeRegExp: false,
    validateSchema: false,
    formats: { uri: true, 'date-time': true, 'uri-reference': /^[\w%./~!'()*-]*$/ },
  }).compile({
    ...schema,
    id: undefined,
    $schema: undefined,
  });
  const textOf = (findings) =>
    show(
      'sarif',
      createReport([{ project: 'a', gate: 'b', status: 'fail', findings, details: {} }]),
    );
  const runOf = async (findings) => JSON.parse(await textOf(findings)).runs[0];
  const many = (length, more) => Array.from({ length }, () => ({ ...finding, ...more() }));

  test("GitHub's fingerprint tells twins apart, whatever other files hold", async () => {
    const { results } = await runOf([{ ...finding, file: 'a.md' }, finding, finding]);
    expect(results.map(({ partialFingerprints }) => partialFingerprints)).toEqual([
      { 'nxGates/v1': 'f:1', primaryLocationLineHash: 'f:1' },
      { 'nxGates/v1': 'f:2', primaryLocationLineHash: 'f:1' },
      { 'nxGates/v1': 'f:3', primaryLocationLineHash: 'f:2' },
    ]);
  });

  test('past 25,000 results it keeps the gravest, and says what it left out', async () => {
    const { results, invocations, properties, tool } = await runOf([
      { ...finding, rule: 'a/low', severity: 'low', blocking: false },
      ...many(25_000, () => ({ severity: 'critical', blocking: false })),
      { ...finding, rule: 'a/blocks' },
    ]);
    expect([results.length, properties.omitted]).toEqual([25_000, 2]);
    expect(tool.driver.rules.map(({ id }) => id)).toEqual([finding.rule, 'a/blocks']);
    expect(results.at(-1)).toMatchObject({ ruleId: 'a/blocks', ruleIndex: 1 });
    expect(invocations[0].toolExecutionNotifications).toMatchObject([
      {
        level: 'warning',
        message: { text: expect.stringContaining('2 mildest findings (0 blocking)') },
      },
    ]);
  });

  test('it stays below 10 MB when compressed', async () => {
    const text = await textOf(
      many(1100, () => ({ message: randomBytes(10_000).toString('base64') })),
    );
    const [{ results, properties }] = JSON.parse(text).runs;
    expect(gzipSync(text).length).toBeLessThan(10_000_000);
    expect(results.length).toBeGreaterThan(800);
    expect(results.length + properties.omitted).toBe(1100);
  });

  test('places, tags and descriptions keep within their limits', async () => {
    const codes = Array.from({ length: 21 }, (_, index) => `A-${index}`);
    const run = await runOf([
      { ...finding, codes, why: 'a'.repeat(2000), related: many(1001, () => ({})) },
    ]);
    const [{ properties, fullDescription }] = run.tool.driver.rules;
    expect(
      [run.results[0].relatedLocations, properties.tags, fullDescription.text].map(
        ({ length }) => length,
      ),
    ).toEqual([99, 10, 1024]);
  });

  test.each([sampleReport, hostileReport, createReport([])])(
    'is valid against its schema (%#)',
    async (report) => {
      validate(JSON.parse(await show('sarif', report)));
      expect(validate.errors).toBeNull();
      expect(validate({ version: '2.1.0', runs: [{}] })).toBe(false);
    },
  );

  test('has repository paths, distinct fingerprints, and the gate that could not run', async () => {
    const [{ results, invocations }] = JSON.parse(await show('sarif')).runs;
    expect(results.map(({ level }) => level)).toEqual(['error', 'note']);
    expect(results[0].locations[0].physicalLocation).toMatchObject({
      artifactLocation: { uri: 'ws/api/README.md' },
      region: { startLine: 12 },
    });
    expect(results[0].partialFingerprints).not.toEqual(results[1].partialFingerprints);
    expect(invocations[0].executionSuccessful).toBe(false);
  });
});

test('GitHub annotations', async () => {
  expect(await show('github')).toMatchInlineSnapshot(`
   "::error title=nx-gates::api: verify-code could not run.%0AMakefile is broken.%0AMend it.
   ::error file=ws/api/README.md,line=12,col=6,title=docs/broken-link::There is no setup.md.%0ALink to set-up.md.
   ::notice file=ws/api/README.md,line=12,col=6,title=docs/typo::There is no setup.md.%0ALink to set-up.md.
   NEEDS_FIX  1 blocking finding, 1 gate could not run, 1 warning, 2 suppressed, 3 hidden by the baseline, 1 gate passed, 1 gate skipped
   "
  `);
  const odd = createReport([
    {
      project: 'a',
      gate: 'g',
      status: 'fail',
      details: {},
      findings: [{ ...finding, file: 'a,line=1::b%.md' }],
    },
  ]);
  expect(await show('github', odd)).toContain('file=ws/a%2Cline=1%3A%3Ab%25.md,line=12');
});

test('GitLab Code Quality has its required keys, and a fingerprint for each issue', async () => {
  const issues = JSON.parse(await show('gitlab'));
  expect(issues[0]).toEqual({
    check_name: 'docs/broken-link',
    description: 'There is no setup.md. Link to set-up.md.',
    severity: 'critical',
    fingerprint: expect.any(String),
    location: { path: 'ws/api/README.md', lines: { begin: 12 } },
  });
  expect(new Set(issues.map(({ fingerprint }) => fingerprint)).size).toBe(3);
});

test('JUnit', async () => {
  const xml = await show('junit');
  expect(xml.replace('><failure', '>\n<failure')).toMatchInlineSnapshot(`
   "<?xml version="1.0" encoding="UTF-8"?>
   <testsuites name="nx-gates" tests="6" failures="1" errors="1" skipped="2">
     <testsuite name="api: doc-review" tests="1" failures="1" errors="0" skipped="0">
       <testcase classname="api: doc-review" name="docs/broken-link at api/README.md:12:6" time="0" file="api/README.md">
   <failure message="There is no setup.md.">api/README.md:12:6 docs/broken-link: There is no setup.md.
   Link to set-up.md.</failure></testcase>
       <system-out>api/README.md:12:6 docs/broken-link: There is no setup.md.
   Link to set-up.md.
   api/README.md:12:6 docs/typo: There is no setup.md.
   Link to set-up.md.
   3 hidden by the baseline</system-out>
     </testsuite>
     <testsuite name="api: verify-code" tests="1" failures="0" errors="1" skipped="0">
       <testcase classname="api: verify-code" name="verify-code" time="0"><error message="Makefile is broken.">api: verify-code could not run.
   Makefile is broken.
   Mend it.</error></testcase>
     </testsuite>
     <testsuite name="web: verify-code" tests="3" failures="0" errors="0" skipped="1">
       <testcase classname="web: verify-code" name="lint" time="0"></testcase>
       <testcase classname="web: verify-code" name="unit" time="61.2"></testcase>
       <testcase classname="web: verify-code" name="e2e" time="0"><skipped message="switched off in the config"></skipped></testcase>
     </testsuite>
     <testsuite name="web: doc-review" tests="1" failures="0" errors="0" skipped="1">
       <testcase classname="web: doc-review" name="doc-review" time="0"><skipped message="No documents."></skipped></testcase>
     </testsuite>
   </testsuites>
   "
  `);
});

test('Markdown', async () => {
  expect(await show('markdown')).toMatchInlineSnapshot(`
   "# nx-gates: NEEDS_FIX

   1 blocking finding, 1 gate could not run, 1 warning, 2 suppressed, 3 hidden by the baseline, 1 gate passed, 1 gate skipped

   | Project | doc-review | verify-code |
   | --- | --- | --- |
   | api | **FAIL** | **ERROR** |
   | web | SKIP | PASS (cached) |

   - doc-review (web): Skipped. No documents.

   ## api: doc-review

   - **Blocks** (high) \`api/README.md:12:6\` \`docs/broken-link\`

     There is no setup.md.

     \`\`\`text
      日本語 [setup](setup.md)
     \`\`\`

     Fix: Link to set-up.md.

   - Warning (low) \`api/README.md:12:6\` \`docs/typo\`

     There is no setup.md.

     Fix: Link to set-up.md.

   ## api: verify-code

   \`\`\`text
   Makefile is broken.
   \`\`\`

   Mend it.

   ## web: verify-code

   | Check | Status | Time | Command |
   | --- | --- | --- | --- |
   | lint | PASS | cached | nx run web:lint |
   | unit | PASS | 1m 1s | jest |
   | e2e | SKIP | - | switched off in the config |
   "
  `);
});
