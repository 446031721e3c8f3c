import { Command, CommanderError } from 'commander';
import { describeError } from '#core';
import { coloursFor, renderError, wantsColour } from '#report';
import { buildId, PACKAGE_NAME } from '../package-info';
import { defineCheck } from './commands/check';
import { defineExplain } from './commands/explain';
import { defineReport } from './commands/report';
import { defineVerify } from './commands/verify';

const COULD_NOT_RUN = 2;

const program = new Command(PACKAGE_NAME)
  .description('Tells you whether a change is ready to merge.')
  .version(buildId())
  .showHelpAfterError('Add --help to see the options.')
  .exitOverride()
  .addHelpText('after', '\nExit codes: 0 nothing blocks, 1 something blocks, 2 could not run.');

for (const define of [defineCheck, defineVerify, defineReport, defineExplain]) define(program);

// A reader such as `head` may close the pipe early. The exit code still stands.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

// Should the event loop drain before a command ends, that must not look like a pass.
process.exitCode = COULD_NOT_RUN;
program.parseAsync().catch((error: unknown) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : COULD_NOT_RUN;
    return;
  }
  const { cause, remedy } = describeError(error);
  const colours = coloursFor(wantsColour(process.stderr, process.env));
  process.stderr.write(`${renderError(cause, remedy, colours).join('\n')}\n`);
  process.exitCode = COULD_NOT_RUN;
});
