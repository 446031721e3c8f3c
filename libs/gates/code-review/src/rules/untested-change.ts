import { count, defineRule, isGoFile, parentOf, type Example } from '#core';
import { locationOf, nameOfFunction, type Node } from '#languages';
import { isTestFile } from '#readers/test-cases';
import { flag, tsFile } from '#rules';
import { codeEdits, type Review } from '../change/review';
import { PASSING } from './edited-tests';
import { changing, type ReviewRule } from './review-rule';
import { productionCode } from './shared-rules';

const DECIDES = ['if', 'loop', 'switch', 'choice', 'catch'] as const;

function passesErrorOn({ kind, children, split }: Node): boolean {
  const test = kind === 'if' ? children[split] : undefined;
  return test?.name === '!=' && test.first?.name === 'err' && test.last?.name === 'nil';
}

/** The named functions in which the change wrote a decision or a calculation. */
async function changedFunctions(review: Review): Promise<Node[]> {
  const { code } = await productionCode(review, 'after');
  const edits = codeEdits(review, 'production');
  const squeeze = (text: string): string => text.replace(/\s/g, '');
  const moved = new Set(edits.flatMap(({ diff }) => diff.removedLines.map(squeeze)));
  const logic = [
    ...DECIDES.flatMap((kind) => code.all(kind)).filter((node) => !passesErrorOn(node)),
    ...code.named('binary', /^([-*/%]|[<>]=?)$/),
  ];
  const functions = logic.flatMap((node) => {
    const diff = edits.find(({ path }) => path === node.file.path)?.diff;
    const { line } = locationOf(node);
    if (!diff?.isAdded(line) || moved.has(squeeze(diff.after[line - 1] ?? ''))) return [];
    let named = node.closest('function');
    while (named && nameOfFunction(named) === '') named = named.closest('function');
    return named ?? [];
  });
  return [...new Set(functions)];
}

const TOTAL = (condition: string): Example =>
  tsFile(`export function shipping(goods) {\n  return ${condition} ? 0 : 5;\n}`);
const EDITED = changing(TOTAL('goods > 50'), TOTAL('goods >= 50'));

export const untestedChange: ReviewRule = defineRule({
  id: 'review/untested-change',
  severity: 'medium',
  confidence: 'inferred',
  summary: 'Logic changed, and no test of its project, or of its Go package, changed with it.',
  why: 'If the old tests pass both before and after, none of them checks the difference.',
  remedy: 'Add a test that fails without this change.',
  examples: () => ({ bad: EDITED, good: { ...EDITED, ...PASSING } }),
  needs: ['review'],
  async *check({ review }) {
    const tests = review.changed
      .filter(({ path, status }) => status !== 'deleted' && isTestFile(path))
      .map(({ path }) => path);
    const untested: Node[] = [];
    for (const node of await changedFunctions(review)) {
      const { path } = node.file;
      const isNear = (test: string): boolean =>
        isGoFile(path)
          ? parentOf(test) === parentOf(path)
          : review.projectOf(test) === review.projectOf(path);
      if (tests.some(isNear)) continue;
      const naming = await review.after.matching(tests, (text) =>
        text.includes(`${nameOfFunction(node)}(`),
      );
      if (naming.length === 0) untested.push(node);
    }
    const [first, ...rest] = untested;
    if (!first) return;
    const others = rest.length > 0 ? ` and ${count(rest.length, 'other function')}` : '';
    yield flag(first, `The logic of ${nameOfFunction(first)}${others} changed, and no test did.`, {
      subject: 'project',
      related: rest
        .slice(0, 5)
        .map((node) => ({ ...locationOf(node), message: nameOfFunction(node) })),
    });
  },
});
