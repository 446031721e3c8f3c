// Compiles libs/ and tools/ into dist/, and stamps the result with a hash of its content.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import glob from 'fast-glob';
import { bundle } from './bundle.mjs';

process.chdir(path.dirname(import.meta.dirname));

// This repository's own Nx and hooks run from dist/, so it is replaced only when whole and new.
const next = 'dist.next';
const remove = (directory) => fs.rmSync(directory, { recursive: true, force: true });
remove(next);

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const { status } = spawnSync(process.execPath, [tsc, '--outDir', next], { stdio: 'inherit' });
if (status !== 0) {
  remove(next);
  process.exit(status ?? 1);
}
for (const schema of glob.sync('tools/**/schema.json')) fs.cpSync(schema, path.join(next, schema));

// The AsyncAPI schemas that are used take a tenth of their package.
const asyncApi = 'node_modules/@asyncapi/specs';
const copies = path.join(next, 'libs/readers/contracts/src/validate/asyncapi');
for (const name of ['LICENSE', 'NOTICE']) fs.cpSync(`${asyncApi}/${name}`, `${copies}/${name}`);
for (const name of fs.readdirSync(`${asyncApi}/schemas`)) {
  if (!/^[23]\.\d\.0-without/.test(name)) continue;
  const schema = JSON.parse(fs.readFileSync(`${asyncApi}/schemas/${name}`, 'utf8'));
  fs.writeFileSync(`${copies}/${name}`, JSON.stringify(schema));
}

await bundle(next);

// Installs from two commits share a version number, yet must not share cached verdicts.
const hash = createHash('sha256');
for (const file of glob.sync('**', { cwd: next }).sort()) {
  hash.update(file).update(fs.readFileSync(path.join(next, file)));
}
const { version } = JSON.parse(fs.readFileSync('package.json', 'utf8'));
const id = `${version}+${hash.digest('hex').slice(0, 12)}`;
fs.writeFileSync(path.join(next, 'build-id'), id);

if (fs.existsSync('dist/build-id') && fs.readFileSync('dist/build-id', 'utf8') === id) {
  remove(next);
} else {
  remove('dist');
  fs.renameSync(next, 'dist');
}
