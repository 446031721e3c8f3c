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

// A short run gains nothing from optimising the SQL parser, and loses by collecting garbage early.
// V8 accepts cached code only under the flags that it was made with, so they are set first.
v8.setFlagsFromString('--liftoff-only --semi-space-growth-factor=16');

const bundle = path.join(DIST_DIRECTORY, 'command.js');
const cacheFile = path.join(DIST_DIRECTORY, `command.${buildId()}.${process.version}.cache`);
const cachedData = attempt(() => fs.readFileSync(cacheFile));
const script = new Script(Module.wrap(fs.readFileSync(bundle, 'utf8')), {
  filename: bundle,
  cachedData,
});

// Only functions that have run are cached, so a long run may have more to add.
const LONG_RUN_SECONDS = 0.3;
process.on('exit', () => {
  const known = script.cachedDataRejected ? 0 : (cachedData?.length ?? 0);
  if (known > 0 && process.uptime() < LONG_RUN_SECONDS) return;
  const fresh = script.createCachedData();
  if (fresh.length < known * 1.05) return;
  const temporary = `${cacheFile}.${process.pid}`;
  attempt(() => {
    fs.writeFileSync(temporary, fresh);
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
