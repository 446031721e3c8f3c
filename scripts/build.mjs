// Compiles libs/ and tools/ into dist/, and stamps the result with a hash of its content.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import glob from 'fast-glob';

process.chdir(path.dirname(import.meta.dirname));
fs.rmSync('dist', { recursive: true, force: true });

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const { status } = spawnSync(process.execPath, [tsc, '-p', 'tsconfig.json'], { stdio: 'inherit' });
if (status !== 0) process.exit(status ?? 1);

for (const schema of glob.sync('tools/**/schema.json')) {
  fs.cpSync(schema, path.join('dist', schema));
}

// Installs from two commits share a version number, yet must not share cached verdicts.
const hash = createHash('sha256');
for (const file of glob.sync('dist/**').sort()) hash.update(file).update(fs.readFileSync(file));
const { version } = JSON.parse(fs.readFileSync('package.json', 'utf8'));
fs.writeFileSync('dist/build-id', `${version}+${hash.digest('hex').slice(0, 12)}`);
