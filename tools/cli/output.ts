import fs from 'node:fs';
import path from 'node:path';
import { Option, type Command } from 'commander';
import { exitCodeOf, type Report } from '#core';
import { FORMATS, Progress, render, wantsColour, type Format } from '#report';

export interface OutputFlags {
  format: Format;
  json?: boolean;
  output?: string;
  quiet?: boolean;
  strict?: boolean;
}

export function addOutputOptions(command: Command): Command {
  return command
    .addOption(
      new Option('--format <format>', 'the form of the report')
        .choices(Object.keys(FORMATS))
        .default('terminal'),
    )
    .addOption(new Option('--json', 'short for --format json').conflicts('format'))
    .option('--output <file>', 'write the report to a file, and show the terminal form')
    .option('--quiet', 'print only failures and the summary')
    .option('--strict', 'also fail on a missing tool, an inferred finding, or nothing checked');
}

/** Shows or writes a report, and sets the exit code from it. */
export async function deliver(report: Report, flags: OutputFlags): Promise<void> {
  const { output, quiet = false, strict = false } = flags;
  const format = flags.json ? 'json' : flags.format;
  const colour = wantsColour(process.stdout, process.env);
  process.stdout.write(
    await render(output === undefined ? format : 'terminal', report, { colour, quiet }),
  );
  if (output !== undefined) {
    fs.mkdirSync(path.dirname(output), { recursive: true });
    fs.writeFileSync(output, await render(format, report, { colour: false, quiet }));
  }
  process.exitCode = exitCodeOf(report, strict);
}

export async function withProgress<Result>(
  { quiet }: Pick<OutputFlags, 'quiet'>,
  work: (working: Progress['working']) => Promise<Result>,
): Promise<Result> {
  const progress = new Progress(quiet ? { write: () => undefined } : process.stderr);
  try {
    return await work(progress.working);
  } finally {
    progress.stop();
  }
}
