import { goFile, goFunc, goService, tsFile, tsService } from '#rules';
import { runGateOn } from '#testing';
import { productionReadiness } from './index';
import { audit, auditAll, go } from './testing/audit';

const dimension = ({ audit: { dimensions } }, number) => dimensions[number - 1];
const config = (text) => ({ '.gates/config.yaml': text });
const OPEN = tsService('app.use(cors({ origin: true, credentials: true }));');

test.each([
  ['service', goService()],
  [
    'service',
    tsFile("const app = express();\napp.get('/orders', list);\nmodule.exports = app;", 'app.js'),
  ],
  ['library', goFunc('Serve()', 'http.ListenAndServe(addr, nil)')],
  ['library', { ...tsService(), 'project.json': '{ "projectType": "library" }' }],
  ['worker', tsFile("import { Worker } from 'bullmq';\nnew Worker('orders', handle);")],
  [
    'worker',
    { 'main.go': go('github.com/segmentio/kafka-go', 'func main() { kafka.NewReader(settings) }') },
  ],
  ['front end', tsFile("import { createApp } from 'vue';\ncreateApp(App).mount('#app');")],
])('it knows a %s, and asks only a service for a health endpoint', async (kind, files) => {
  const result = await audit(files);
  expect(result.audit.kind).toBe(kind);
  expect(result.fired.includes('no-health-endpoint')).toBe(kind === 'service');
});

describe('the score', () => {
  test('each severity costs its points, and a dimension stops at zero', async () => {
    const todos = (count) => tsFile('// TODO: more\n'.repeat(count));
    expect(dimension(await audit(todos(3)), 18).points).toBe(9.25);
    expect(dimension(await audit(todos(50)), 18).points).toBe(0);
    const result = await audit(OPEN);
    expect([44, 25, 10].map((number) => dimension(result, number).points)).toEqual([7, 8.5, 9.5]);
  });

  test('only assessed dimensions count, and the others say why not', async () => {
    const result = await audit(tsService("app.get('/health', probe);"));
    const assessed = result.audit.dimensions.filter(({ status }) => status === 'assessed');
    expect(result.audit.outOf).toBe(assessed.length * 10);
    expect(result.details.headline).toContain(`${assessed.length} of 44 dimensions`);
    expect(dimension(result, 33).status).toBe('not applicable');
    expect(dimension(result, 24)).toMatchObject({
      status: 'not assessed',
      reason: expect.stringContaining('Dockerfile'),
    });
    expect(dimension(result, 12).evidence).toMatchObject([{ file: 'src/main.ts', line: 4 }]);
  });

  test('a veto rules out Production Ready, until it is suppressed', async () => {
    const code = 'export function f(a) {\n  if (a) return 1;\n}';
    const options = { dimensions: ['quality', 'structure'] };
    const before = await audit(tsFile(code), options);
    const after = await audit(
      tsFile(`// gates-ignore readiness/no-tests: the API tests it\n${code}`),
      options,
    );
    expect(before.audit.percent).toBeGreaterThan(90);
    expect([before.audit.classification, after.audit.classification]).toEqual([
      'Ready with Minor Remediation',
      'Production Ready',
    ]);
    expect(after.fired).toEqual([]);
  });

  test.each([
    [
      'a verified critical finding',
      "const key = process.env.JWT_SECRET ?? 'dev';",
      true,
      'Needs Significant Work',
    ],
    ['no tests', '', false, 'Needs Significant Work'],
    ['neither', '', true, 'Production Ready'],
  ])('a service above 90%% with %s', async (_, code, isTested, classification) => {
    const files = { ...tsService(code), ...(isTested && { 'src/main.test.ts': 'export {};\n' }) };
    const result = await audit(files, { dimensions: [2, 18, 19, 28, 37] });
    expect(result.audit.percent).toBeGreaterThan(90);
    expect(result.audit).toMatchObject({ classification, critical: code ? 1 : 0 });
  });

  test('an optional rule costs its points, listed or not', async () => {
    const files = tsFile('// TODO: more\n');
    const [quiet, strict] = [await audit(files), await audit(files, {}, { strict: true })];
    expect([quiet.fired, strict.fired]).toEqual([[], ['untracked-todo']]);
    expect(quiet.audit.points).toBe(strict.audit.points);
    expect(quiet.audit.issues).toMatchObject([{ unlisted: true }]);
  });

  test('it follows severity overrides', async () => {
    const result = await audit({
      ...OPEN,
      ...config('rules:\n  readiness/open-cors: low\n  readiness/no-rate-limit: off\n'),
    });
    expect([dimension(result, 44).points, dimension(result, 43).status, result.status]).toEqual([
      9.75,
      'not assessed',
      'pass',
    ]);
  });

  test('minScore is a floor in percent', async () => {
    const statusAt = async (minScore) =>
      (await audit(goService(), { dimensions: 43, minScore })).status;
    expect([await statusAt(70), await statusAt(70.1)]).toEqual(['pass', 'fail']);
  });
});

test('a comment in any file of the project suppresses a finding about all of it', async () => {
  const comment = {
    'src/other.ts': '// gates-ignore readiness/no-rate-limit: the gateway does it\n',
  };
  expect((await audit({ ...tsService(), ...comment }, { dimensions: 43 })).fired).toEqual([]);
});

test('an inferred critical finding blocks only under strict or the ring profile', async () => {
  const only = { dimensions: [43] };
  const results = [
    await audit(goService(), only),
    await audit(goService(), only, { strict: true }),
    await audit(goService(), { ...only, profile: 'ring' }),
  ];
  expect(results.map(({ findings: [{ blocking, confidence }] }) => [blocking, confidence])).toEqual(
    [
      [false, 'inferred'],
      [true, 'inferred'],
      [true, 'inferred'],
    ],
  );
});

test('a capability that is provided elsewhere is shown with its reason, and earns no points', async () => {
  const result = await audit(goService(), { provided: { 'rate-limit': 'The gateway does it.' } });
  expect(result.fired).not.toContain('no-rate-limit');
  expect(result.notes).toEqual(['rate-limit is provided elsewhere: The gateway does it.']);
  expect(dimension(result, 43).status).toBe('not assessed');
});

test('modules choose folders, and a module gets no credit for what its neighbour has', async () => {
  const files = {
    ...tsFile('express().use(cors()).listen(1);', 'src/orders/main.ts'),
    ...tsFile('express().use(rateLimit()).listen(2);', 'src/users/main.ts'),
  };
  const firedIn = async (name) =>
    (await audit(files, { modules: [name], dimensions: [43, 44] })).fired;
  expect([await firedIn('orders'), await firedIn('src/users')]).toEqual([
    ['no-rate-limit', 'open-cors'],
    [],
  ]);
  expect(await audit(files, { modules: ['billing'] })).toMatchObject({
    status: 'skip',
    reason: 'It has no folder billing.',
  });
});

test('paths choose the findings, while the score is still that of the project', async () => {
  const files = { ...OPEN, ...tsFile('// TODO: more') };
  const narrow = await auditAll(files, {}, { scope: { kind: 'paths', paths: ['src/orders.ts'] } });
  expect(narrow.fired).toEqual(['untracked-todo']);
  expect(narrow.audit.points).toBe((await audit(files)).audit.points);
});

test('code that does not parse is named, and code that cannot be read is an error', async () => {
  expect((await audit(goFile('func broken( {'))).notes.join()).toContain('orders/orders.go');
  const errorOf = async (content) =>
    (await runGateOn(productionReadiness, { 'a.ts': content })).reason;
  expect(await errorOf(Buffer.alloc(99))).toContain('is not text');
  expect(await errorOf(`a = ${'['.repeat(5000)}${']'.repeat(5000)}`)).toContain('nests deeper');
});

test.each([
  [{ dimensions: [45] }, 'from 1 to 44'],
  [{ provided: { ratelimit: 'x' } }, 'rate-limit'],
])('the option %j is refused', async (targetOptions, remedy) => {
  expect((await runGateOn(productionReadiness, OPEN, { targetOptions })).remedy).toContain(remedy);
});

describe('custom rules', () => {
  const rule = (check, name = 'no-moment.cjs') => ({
    [`.gates/rules/${name}`]:
      `module.exports = { dimension: 20, severity: 'high', summary: 's', why: 'w', remedy: 'r', ` +
      `examples: { bad: {}, good: {} }, check: ${check} };`,
  });
  const NO_MOMENT = rule(
    "({ calls }) => calls.filter(({ callee }) => callee === 'moment#').map((call) => ({ ...call, message: 'm' }))",
  );
  const uses = (comment = '') => tsFile(`import when from 'moment';\nwhen(); ${comment}`);

  test('they block, count in the score, and obey the config and suppressions', async () => {
    const result = await audit({ ...NO_MOMENT, ...uses() });
    expect(result.findings).toContainEqual(
      expect.objectContaining({ rule: 'readiness/local-no-moment', line: 2, blocking: true }),
    );
    expect(dimension(result, 20).points).toBe(8.5);
    expect(
      (
        await audit({
          ...NO_MOMENT,
          ...uses(),
          ...config('rules:\n  readiness/local-no-moment: low\n'),
        })
      ).status,
    ).toBe('pass');
    expect(
      await audit({ ...NO_MOMENT, ...uses('// gates-ignore readiness/local-no-moment: old') }),
    ).toMatchObject({ status: 'pass', suppressed: 1 });
  });

  test.each([
    [rule('() => { throw new Error("oops") }'), 'no-moment.cjs failed: oops'],
    [rule('() => require("./helper")'), 'cannot require'],
    [rule('() => [{ file: "../outside", message: "m" }]'), 'not in the project'],
    [rule('() => [{ file: "src/orders.ts" }]'), 'message'],
    [rule('() => []', 'rule.ts'), 'is not read as a rule'],
  ])('a faulty one is an error, and never a pass (%#)', async (files, cause) => {
    expect(await runGateOn(productionReadiness, { ...files, ...uses() })).toMatchObject({
      status: 'error',
      reason: expect.stringContaining(cause),
    });
  });
});
