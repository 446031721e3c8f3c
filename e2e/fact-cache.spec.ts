import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import glob from 'fast-glob';
import { CLI, Folder, REPOSITORY } from '#testing';
import { damage, slips } from '../testing/damage';
import { holds, oneOf } from '../testing/property';

const SHOP = path.join(REPOSITORY, 'examples/shop');
const FILES: Record<string, string> = Object.fromEntries(
  glob
    .sync(['{apps,libs,services}/**', '*.json'], { cwd: SHOP, ignore: ['**/*.sql'] })
    .map((file) => [file, fs.readFileSync(path.join(SHOP, file), 'utf8')]),
);
FILES['apps/api/compose.yaml'] =
  'services:\n  db:\n    environment:\n      DB_PASSWORD: ${DB_PASSWORD}\n';
// Very short files are never stored.
const SOURCES = Object.keys(FILES).filter(
  (file) => /(?<![._](spec|test))\.(go|ts)$/.test(file) && FILES[file].length > 400,
);
const CHECK = ['check', '--gate=production-readiness,code-review', '--json'];

const FAULTS = {
  go: '\nfunc find(r *http.Request) { db.Query("SELECT a FROM t WHERE b = " + r.FormValue("b")) }\n',
  ts: '\nexport const find = (req) => db.query(`SELECT a FROM t WHERE b = ${req.query.b}`);\n',
};

const KINDS = ['damage', 'fault', 'same size', 'copy', 'other language', 'restore'];
const edit = fc.record({
  file: fc.noBias(oneOf(SOURCES)),
  other: fc.noBias(oneOf(SOURCES)),
  slips,
});

/** Every kind of edit, in any order. Most keep a name, a size or a text, which a wrong key would mix up. */
const history = fc.tuple(
  fc.shuffledSubarray(KINDS, { minLength: KINDS.length }),
  fc.array(edit, { minLength: KINDS.length, maxLength: KINDS.length }),
);

function apply(folder, kind, { file, other, slips: made }) {
  const fault = FAULTS[path.extname(file).slice(1)];
  const text = folder.read(file);
  const changes = {
    damage: () => ({ [file]: damage(text, made) }),
    fault: () => ({ [file]: text + fault }),
    'same size': () => ({ [file]: fault + text.slice(fault.length) }),
    copy: () => ({ [other]: text }),
    'other language': () => ({
      [file.replace(/\.\w+$/, file.endsWith('.go') ? '.ts' : '.go')]: text,
    }),
    restore: () => ({ [file]: FILES[file] }),
  };
  const password = `k3Vq9xT7mB${kind.length}pZ8wR4nY6`;
  const compose = FILES['apps/api/compose.yaml'].replace(
    '${DB_PASSWORD}',
    kind === 'restore' ? '$&' : password,
  );
  folder.write({ ...changes[kind](), 'apps/api/compose.yaml': compose });
}

const check = (folder, ...flags) =>
  new Promise((resolve) =>
    execFile(
      process.execPath,
      [CLI, ...CHECK, ...flags],
      { cwd: folder.root, env: folder.env, maxBuffer: 2 ** 26 },
      (_, stdout, stderr) => resolve(stdout ? JSON.parse(stdout) : stderr),
    ),
  );

const entriesOf = ({ env }) => glob.sync('*/?/*', { cwd: env.NX_GATES_CACHE_DIR, absolute: true });
const statesOf = (folder) => entriesOf(folder).map((file) => [file, fs.statSync(file).ino]);

test('after random edits, a run with the cache equals a run without', async () => {
  await holds(
    1,
    fc.asyncProperty(history, async ([kinds, edits]) => {
      const folder = new Folder().commit(FILES);
      await check(folder);
      for (const [index, kind] of kinds.entries()) {
        apply(folder, kind, edits[index]);
        const [cached, fresh] = await Promise.all([check(folder), check(folder, '--no-cache')]);
        expect(fresh).toHaveProperty('results');
        expect(cached).toEqual(fresh);
      }
    }),
  );
}, 1_800_000);

test('--no-cache leaves no cache, runs at once fill one, and damage changes no result', async () => {
  const folder = new Folder().commit(FILES);
  const fresh = await check(folder, '--no-cache');
  expect(fs.existsSync(folder.env.NX_GATES_CACHE_DIR)).toBe(false);

  expect(await Promise.all([1, 2, 3].map(() => check(folder)))).toEqual([fresh, fresh, fresh]);
  const filled = statesOf(folder);
  expect(filled.length).toBeGreaterThan(2);
  // A fact that is computed again gets a new file.
  expect([await check(folder), statesOf(folder)]).toEqual([fresh, filled]);
  expect(folder.git('status', '--porcelain', '--ignored')).toBe('');

  for (const file of entriesOf(folder)) fs.truncateSync(file, 200);
  expect(await check(folder)).toEqual(fresh);
  fs.rmSync(folder.env.NX_GATES_CACHE_DIR, { recursive: true });
  fs.writeFileSync(folder.env.NX_GATES_CACHE_DIR, 'Not a folder.');
  expect(await check(folder)).toEqual(fresh);
});

test('a stored verdict spares loading Mermaid, and holds only for the versions of it and its parts', () => {
  const mermaid = (version, fault, grammar = '1.0.0') => ({
    'node_modules/mermaid/package.json': { version, dependencies: { grammar: '^1' } },
    'node_modules/mermaid/index.js': `exports.parse = async () => { throw new Error('${fault}'); };`,
    'node_modules/grammar/package.json': { version: grammar },
  });
  const folder = new Folder({
    'README.md': '# Shop\n\n```mermaid\npie\n```\n',
    'node_modules/linkedom/package.json': { version: '1.0.0' },
    'node_modules/linkedom/index.js': 'exports.parseHTML = () => ({});',
  });
  const verdictWith = (...args) =>
    folder.write(mermaid(...args)).report('check', '--gate=doc-review').findings[0].message;
  expect(verdictWith('11.0.0', 'first')).toMatch(/first$/);
  expect(verdictWith('11.0.0', 'second')).toMatch(/first$/);
  expect(verdictWith('11.0.1', 'second')).toMatch(/second$/);
  expect(verdictWith('11.0.1', 'third', '1.0.1')).toMatch(/third$/);
});
