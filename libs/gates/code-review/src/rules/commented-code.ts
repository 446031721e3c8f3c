import { count, defineRule } from '#core';
import { commentRuns, isCodeFragment, locationOf, type CodeFile, type Node } from '#languages';
import { tsFile } from '#rules';
import { codeEdits } from '../change/review';
import type { ReviewRule } from './review-rule';

/** Directives, and prose that opens with a label, which would parse as code. */
const NOT_CODE =
  /^\s*(\w[\w-]*:(?!=)|[@/+#]|(es|ox)lint|prettier|oxfmt|biome-|nolint|gates-ignore|e\.g\b)/;

function isLineOfItsOwn({ file, start, text }: Node): boolean {
  const before = file.text.slice(file.text.lastIndexOf('\n', start) + 1, start);
  return text.startsWith('//') && before.trim() === '';
}

async function isCode(file: CodeFile, lines: readonly string[]): Promise<boolean> {
  const text = lines.join('\n');
  const isEnough = lines.length > 1 || /[;{]\s*$|:=/.test(text);
  if (!isEnough || NOT_CODE.test(text) || !/\w\(|[;{]\s*$|:=/m.test(text)) return false;
  return isCodeFragment(file, text);
}

export const commentedOutCode: ReviewRule = defineRule({
  id: 'review/commented-out-code',
  severity: 'medium',
  confidence: 'inferred',
  summary: 'The change leaves code in a comment.',
  why: 'Nothing checks it, and the next reader cannot tell whether it is still meant.',
  remedy: 'Delete it. Git remembers it.',
  examples: () => ({
    bad: tsFile('// const fee = feeOf(order);\nexport const total = order.goods;'),
    good: tsFile(
      '// The fee is charged later, by feeOf(order).\nexport const total = order.goods;',
    ),
  }),
  needs: ['review'],
  async *check({ review }) {
    const edits = codeEdits(review, 'production', 'test');
    const moved = new Set(
      edits.flatMap(({ diff }) => diff.removedLines.map((line) => line.trim())),
    );
    for (const { path, diff } of edits) {
      const file = await review.after.file(path);
      for (const comments of file ? commentRuns(file) : []) {
        const run = comments.filter(isLineOfItsOwn);
        const written = run.find(
          (node) => diff.isAdded(locationOf(node).line) && !moved.has(node.text),
        );
        if (
          written &&
          (await isCode(
            written.file,
            run.map(({ text }) => text.slice(2)),
          ))
        )
          yield {
            ...locationOf(run[0] ?? written),
            message: `This comment is ${count(run.length, 'line')} of code.`,
          };
      }
    }
  },
});
