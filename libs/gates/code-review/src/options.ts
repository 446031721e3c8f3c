import * as v from 'valibot';
import { nonEmptyText, optionWithDefault, timeoutOption } from '#core';

export interface ConfiguredReviewer {
  command: string;
  brief?: string;
  timeoutSeconds: number;
}

export interface CodeReviewOptions {
  reviewers: Record<string, ConfiguredReviewer | 'off'>;
  fileLines: { warn: number; block: number };
  sharedLibraries: Record<string, string[]>;
}

export const USUAL_LINES = { warn: 300, block: 500 };

const lines = v.pipe(v.number(), v.minValue(1));

const reviewer = v.strictObject({
  command: v.pipe(
    nonEmptyText,
    v.description('A shell command, which reads the request on stdin.'),
  ),
  brief: v.optional(v.pipe(nonEmptyText, v.description('What this reviewer is to look for.'))),
  timeoutSeconds: timeoutOption('How long it may take for one project.', 300),
});

export const optionsSchema = v.strictObject({
  reviewers: optionWithDefault(
    'Commands that review the change, by name. "off" leaves one out, built in or not.',
    v.record(nonEmptyText, v.union([v.literal('off'), reviewer])),
    {},
  ),
  fileLines: optionWithDefault(
    'The lengths that a source file may not grow past.',
    v.strictObject({
      warn: optionWithDefault('Growing past this warns.', lines, USUAL_LINES.warn),
      block: optionWithDefault(
        'Growing past this blocks, once "fileLines" is set.',
        lines,
        USUAL_LINES.block,
      ),
    }),
    {},
  ),
  sharedLibraries: optionWithDefault(
    "Your organisation's libraries, each with the modules that must be used only through it.",
    v.record(nonEmptyText, v.array(nonEmptyText)),
    {},
  ),
});
