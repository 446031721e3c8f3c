// Starts the bundled command from V8's cached code, which spares each commit the compiling of it.
import fs from 'node:fs';
import Module, { createRequire } from 'node:module';
import path from 'node:path';
import v8 from 'node:v8';
import { Script } from 'node:vm';
import { buildId, DIST_DIRECTORY } from '../package-info';

type ModuleFunction = (
  exports: object,
  load: NodeJS.Require,
  module: object,
  file: string,
  folder: string,
) => void;

const use = process.argv[3] === 'pre-commit' ? 'commit' : 'other';

// No run gains from optimising the SQL parser. A commit is too short to gain from optimising at
// all, and a longer run loses by collecting garbage early.
// V8 accepts cached code only under the flags that it was made with, so they are set first.
v8.setFlagsFromString(
  `--liftoff-only ${use === 'commit' ? '--no-opt' : '--semi-space-growth-factor=16'}`,
);

const bundle = path.join(DIST_DIRECTORY, 'command.js');
// A commit should not pay for reading the code that other commands ran.
const cacheFile = path.join(DIST_DIRECTORY, `command.${buildId()}.${process.version}.${use}.cache`);
// The file starts with the number of modules that the run which wrote it had loaded.
const HEADER_BYTES = 8;
const stored = attempt(() => fs.readFileSync(cacheFile));
const script = new Script(Module.wrap(fs.readFileSync(bundle, 'utf8')), {
  filename: bundle,
  cachedData: stored?.subarray(HEADER_BYTES),
});

// Only functions that have run are cached. A run that loaded more parsers has more to add.
process.on('exit', () => {
  const loaded = Object.keys(require.cache).length;
  const known = script.cachedDataRejected === false ? (stored?.readUInt32LE() ?? 0) : 0;
  if (loaded <= known) return;
  const header = Buffer.alloc(HEADER_BYTES);
  header.writeUInt32LE(loaded);
  const temporary = `${cacheFile}.${process.pid}`;
  attempt(() => {
    fs.writeFileSync(temporary, Buffer.concat([header, script.createCachedData()]));
    fs.renameSync(temporary, cacheFile);
  });
});

(script.runInThisContext() as ModuleFunction)(
  {},
  createRequire(bundle),
  {},
  bundle,
  DIST_DIRECTORY,
);

/** A missing cache, or a read-only install, only makes the start slower. */
function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
