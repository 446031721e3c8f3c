import { defineRule } from '#core';
import { isCodeFile, looksGenerated, roleInProject } from '#languages';
import { linesOf } from '../change/line-diff';
import { codeEdits, type FileEdit, type Review } from '../change/review';
import type { ReviewRule } from './review-rule';

/** Shorter runs are idioms, such as checking an error or opening a span. */
const WINDOW = 12;

interface Line {
  number: number;
  text: string;
}
interface Window {
  file: string;
  first: number;
  last: number;
  key: string;
}

/** Leaves out comments, and lines that are only brackets. */
function significantLines(lines: readonly string[]): Line[] {
  return lines
    .map((text, index) => ({ number: index + 1, text: text.replace(/\s/g, '') }))
    .filter(({ text }) => /\w/.test(text) && !/^(\/\/|\/?\*)/.test(text));
}

function windowsOf(file: string, lines: readonly string[]): Window[] {
  const significant = significantLines(lines);
  return significant.slice(WINDOW - 1).map(({ number: last }, index) => {
    const run = significant.slice(index, index + WINDOW);
    return { file, first: run[0]?.number ?? 0, last, key: run.map(({ text }) => text).join('\n') };
  });
}

/** The windows that the change wrote whole, inside a function. Imports and tables are no logic. */
async function writtenWindows({ after }: Review, { path, diff }: FileEdit): Promise<Window[]> {
  const file = await after.file(path);
  const bodies = (file?.all('function') ?? []).map(({ start, end, file }) => [
    file.locate(start).line,
    file.locate(end).line,
  ]);
  return windowsOf(path, diff.after).filter(
    ({ first, last, key }) =>
      bodies.some(([from = 0, to = 0]) => from <= first && last <= to) &&
      key.split('\n').filter((line) => /[(=]/.test(line)).length * 2 >= WINDOW &&
      diff.hunks.some(({ newStart, newEnd }) => newStart <= first && last < newEnd),
  );
}

const STEPS = Array.from({ length: WINDOW }, (_, step) => `  total = apply(total, ${step});\n`);
const pricing = (name: string): string => `export function ${name}(total) {\n${STEPS.join('')}}\n`;

export const copiedBlock: ReviewRule = defineRule({
  id: 'review/copied-block',
  severity: 'medium',
  confidence: 'inferred',
  summary: `The change adds ${WINDOW} or more lines of logic that the project already has.`,
  why: 'A later correction reaches one copy and misses the other.',
  remedy: 'Let one function serve both places.',
  examples: () => ({
    bad: { 'src/cart.ts': pricing('cart'), 'src/invoice.ts': pricing('invoice') },
    good: { 'src/cart.ts': pricing('cart'), 'src/invoice.ts': "export { cart } from './cart';\n" },
  }),
  needs: ['review'],
  async *check({ review }) {
    const edits = codeEdits(review, 'production');
    const written: Window[] = [];
    for (const edit of edits) written.push(...(await writtenWindows(review, edit)));
    if (written.length === 0) return;

    const { root, files } = review.context.project;
    const sources = files.filter(
      (file) => isCodeFile(file) && roleInProject(root, file) === 'production',
    );
    const places = new Map<string, Window[]>(written.map(({ key }) => [key, []]));
    for (const file of await review.after.matching(sources, (text) => !looksGenerated(text))) {
      const lines = linesOf((await review.after.text(file)) ?? '');
      for (const window of windowsOf(file, lines)) places.get(window.key)?.push(window);
    }
    // A block that was only moved is in no more places than it was.
    const gained = new Map<string, number>();
    for (const { path, diff } of edits) {
      for (const [lines, step] of [
        [diff.after, 1],
        [diff.before, -1],
      ] as const)
        for (const { key } of windowsOf(path, lines))
          gained.set(key, (gained.get(key) ?? 0) + step);
    }

    const isWritten = ({ file, first }: Window): boolean =>
      written.some((each) => each.file === file && each.first === first);
    let previous: Window | undefined;
    for (const window of written) {
      const all = places.get(window.key) ?? [];
      const original = all.find((each) => !isWritten(each)) ?? all[0];
      const overlaps = (other?: Window): boolean =>
        other?.file === window.file && other.first <= window.last && window.first <= other.last;
      if (!original || overlaps(original) || (gained.get(window.key) ?? 0) <= 0) continue;
      const continues = overlaps(previous);
      previous = window;
      if (continues) continue;
      yield {
        file: window.file,
        line: window.first,
        message: `At least ${WINDOW} lines from here are a copy.`,
        related: [
          { file: original.file, line: original.first, column: 1, message: 'The same lines.' },
        ],
      };
    }
  },
});
