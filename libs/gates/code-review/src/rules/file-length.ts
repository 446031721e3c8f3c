import { defineRule, type Example } from '#core';
import { codeEdits } from '../change/review';
import { USUAL_LINES } from '../options';
import { changing, type ReviewRule } from './review-rule';

const withLimit = (lines: number): Example => ({
  '.gates/config.yaml': `gates:\n  code-review:\n    fileLines: { warn: ${lines} }\n`,
  ...changing(
    { 'src/sizes.ts': 'export const small = 1;\n' },
    {
      'src/sizes.ts': 'export const small = 1;\nexport const large = 2;\n',
    },
  ),
});

export const fileTooLong: ReviewRule = defineRule({
  id: 'review/file-too-long',
  severity: 'medium',
  standing: 'house',
  summary: 'A source file grows past 500 lines. Past 300 it is low.',
  why: 'A long file usually has several jobs, and each change to it is harder to review.',
  remedy: 'Move one of its jobs to a file of its own, or change "fileLines" in the config.',
  blocks:
    'Only where the config sets "fileLines", or on request. Teams differ on how long a file may be.',
  examples: () => ({ bad: withLimit(1), good: withLimit(2) }),
  needs: ['review'],
  *check({ review }) {
    const { options, workspace } = review.context;
    const { warn, block } = options.fileLines;
    const isChosen =
      workspace.config.gates['code-review']?.fileLines !== undefined ||
      block !== USUAL_LINES.block ||
      warn !== USUAL_LINES.warn;
    for (const { path, diff } of codeEdits(review, 'production')) {
      const [was, is] = [diff.before.length, diff.after.length];
      const passed = [block, warn].find((limit) => was <= limit && is > limit);
      if (passed === undefined) continue;
      yield {
        file: path,
        message: `${was === 0 ? `This new file has ${is}` : `This file grows from ${was} to ${is}`} lines, past the limit of ${passed}.`,
        severity: passed === block ? 'medium' : 'low',
        subject: `past ${passed}`,
        ...(isChosen && { standing: 'fault' }),
      };
    }
  },
});
