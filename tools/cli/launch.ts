import v8 from 'node:v8';
import { loadBundle } from '../load-bundle';
import { guardOutput } from './guard-output';

const [command, hook, ...args] = process.argv.slice(2);

// Should the event loop drain before a command ends, that must not look like a pass.
process.exitCode = 2;

guardOutput();

// No run gains from optimising the SQL parser, or from collecting garbage early. A commit is too
// short to gain from optimising at all.
// V8 accepts cached code only under the flags that it was made with, so they are set first.
const hasFlags = args.some((argument) => argument.startsWith('-'));
if (command === 'hook' && (hook === 'pre-commit' || hook === 'commit-msg') && !hasFlags) {
  v8.setFlagsFromString('--liftoff-only --no-opt --semi-space-growth-factor=16');
  void loadBundle('gates', hook)
    .hooks()
    .then(({ runHook }) => runHook(hook, args))
    .then((exitCode) => (process.exitCode = exitCode));
} else {
  // By default the heap may grow to four times what is in use before it is collected.
  v8.setFlagsFromString('--liftoff-only --semi-space-growth-factor=16 --heap-growing-percent=30');
  loadBundle('command', 'command');
}
