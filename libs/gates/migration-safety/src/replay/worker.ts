// The child process of a replay. PGlite ignores statement_timeout, so only a kill can stop it.
import { messageOf } from '#core';
import { runJob } from './replayer';

runJob(process.argv[2] ?? '').then(
  () => process.exit(0),
  (error: unknown) => {
    console.error(messageOf(error));
    process.exit(1);
  },
);
