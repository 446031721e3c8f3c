import { defineRule, isWithin, type Example } from '#core';
import { withoutMajorVersion, type Import } from '#languages';
import { RING } from '#models';
import { flag, tsFile } from '#rules';
import { isRing, type Review, type Side } from '../change/review';
import type { ReviewRule } from './review-rule';
import { productionCode } from './shared-rules';

export function sharedLibrariesOf(review: Review): [string, string[]][] {
  return Object.entries({
    ...(isRing(review) && RING.wraps),
    ...review.context.options.sharedLibraries,
  });
}

async function importsOn(review: Review, side: Side): Promise<Import[]> {
  return (await productionCode(review, side)).code.files.flatMap(({ imports }) => imports);
}

const CONFIG: Example = {
  '.gates/config.yaml': "gates:\n  code-review:\n    sharedLibraries: { '@shop/log': [pino] }\n",
};

export const bypassedLibrary: ReviewRule = defineRule({
  id: 'review/bypassed-library',
  severity: 'medium',
  confidence: 'inferred',
  summary: "The change imports directly what one of the organisation's libraries provides.",
  why: 'The settings and corrections that the shared library brings do not reach this code.',
  remedy: 'Use the shared library.',
  examples: () => ({
    bad: { ...CONFIG, ...tsFile('export const log = pino();') },
    good: { ...CONFIG, ...tsFile("export { log } from '@shop/log';") },
  }),
  needs: ['review'],
  async *check({ review }) {
    const known = new Set((await importsOn(review, 'before')).map(({ module }) => module));
    const resolve = await review.after.resolver();
    for (const { module, node } of await importsOn(review, 'after')) {
      const [library] =
        sharedLibrariesOf(review).find(([, wrapped]) =>
          wrapped.some((each) => isWithin(withoutMajorVersion(each), module)),
        ) ?? [];
      if (library === undefined || known.has(module)) continue;
      known.add(module);
      const isOwn = resolve(node.file.path, library).some(
        (file) => review.projectOf(file) === review.context.project.name,
      );
      if (!isOwn)
        yield flag(node, `${module} is meant to be used through ${library}.`, { subject: module });
    }
  },
});
