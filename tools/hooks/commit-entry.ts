// What `nx-gates hook pre-commit` and `hook commit-msg` start from. The build bundles it, because
// on every commit, loading hundreds of small files would cost more than the checks themselves.
import { runHook } from './run-hook';

// Should the event loop drain before the hook ends, that must not look like a pass.
process.exitCode = 2;
const [name, ...args] = process.argv.slice(3);
void runHook(name === 'commit-msg' ? name : 'pre-commit', args).then((exitCode) => {
  process.exitCode = exitCode;
});
