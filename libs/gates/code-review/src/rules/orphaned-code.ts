import { defineRule, isGoFile, isSourceFile, parentOf } from '#core';
import {
  codeOnly,
  isCodeFile,
  looksGenerated,
  roleInProject,
  surfaceOf,
  type Declaration,
} from '#languages';
import { flag, tsFile } from '#rules';
import { codeEdits, type Review } from '../change/review';
import type { Tree } from '../change/tree';
import { declaredIn, mentions, wordsIn } from '../change/words';
import { changing, type ReviewRule } from './review-rule';

/** Templates and manifests can name an export too. */
const MAY_NAME_CODE = /\.(html|mdx|astro|s|tmpl|ya?ml)$/;

/** Whether anything that can see the declaration names it. A doubtful mention counts as a use. */
async function isUsed(tree: Tree, { name, node, exportedAs }: Declaration): Promise<boolean> {
  const { file } = node;
  const text = codeOnly(file);
  const outside = text.slice(0, node.start) + text.slice(node.end);
  // A Go type's own methods do not keep it alive, but telling that needs a type checker.
  if (mentions(outside, name)) return true;
  const seeing =
    exportedAs !== undefined
      ? tree.snapshot.files.filter(
          (path) =>
            (isSourceFile(path) && isGoFile(path) === isGoFile(file.path)) ||
            MAY_NAME_CODE.test(path),
        )
      : file.semantics.packages
        ? tree.goFilesIn(parentOf(file.path))
        : [];
  const others = seeing.filter((path) => path !== file.path);
  return (await tree.matching(others, (other) => mentions(other, name))).length > 0;
}

/** A script with no imports or exports shares its names with the page, and an enum needs all its values. */
function canBeOrphaned({ name, node, exportedAs }: Declaration): boolean {
  const { file } = node;
  if (/^(_|main|init)?$/.test(name) || exportedAs === 'default') return false;
  if (file.semantics.packages)
    return (
      !(node.name === 'const' && file.root.mentions(/^iota$/)) &&
      !file.all('comment').some(({ text }) => /^\/\/(export|go:linkname) /.test(text))
    );
  return file.imports.length + file.all('export').length > 0;
}

/** The project's declarations that an edited file may have stopped using. */
async function candidates(review: Review): Promise<Declaration[]> {
  const { root, files } = review.context.project;
  const dropped = codeEdits(review, 'production', 'test').flatMap(({ diff, after }) => {
    const kept = new Set(wordsIn(after?.text.replace(/^[ \t]*(\/\/|\/?\*).*/gm, '') ?? ''));
    for (const name of declaredIn(after?.text ?? '')) kept.delete(name);
    return wordsIn(diff.removedLines.join('\n')).filter((name) => !kept.has(name));
  });
  if (dropped.length === 0) return [];
  const names = new Set(dropped);
  const sources = files.filter(
    (file) => isCodeFile(file) && roleInProject(root, file) === 'production',
  );
  const declaring = await review.after.matching(
    sources,
    (text) => !looksGenerated(text) && declaredIn(text).some((name) => names.has(name)),
  );
  return (await review.after.files(declaring))
    .flatMap((file) => surfaceOf(file).declarations)
    .filter((each) => names.has(each.name) && canBeOrphaned(each));
}

const ROUND = 'const round = (amount) => Math.round(amount);\n';
const ROUNDING = tsFile(`${ROUND}export const total = round(goods);`);

export const orphanedCode: ReviewRule = defineRule({
  id: 'review/orphaned-code',
  severity: 'medium',
  standing: 'house',
  summary: 'The change removes the last use of a declaration.',
  why: 'Dead code is still read, built and kept up, and it suggests behaviour that is gone.',
  remedy: 'Delete it, or restore the call if that was lost by mistake.',
  blocks:
    'Only on request. Dead code does no harm when it runs, and its next caller may be in the next change.',
  examples: () => ({
    bad: changing(ROUNDING, tsFile(`${ROUND}export const total = goods;`)),
    good: changing(ROUNDING, tsFile('export const total = goods;')),
  }),
  needs: ['review'],
  async *check({ review }) {
    for (const declaration of await candidates(review)) {
      if (await isUsed(review.after, declaration)) continue;
      const { name, node, exportedAs } = declaration;
      const oldPath = review.edits.find(({ path }) => path === node.file.path)?.before?.path;
      const oldFile = await review.before.file(oldPath ?? node.file.path);
      const old = oldFile && surfaceOf(oldFile).declarations.find((each) => each.name === name);
      if (!old || !(await isUsed(review.before, old))) continue;
      // Another repository may import an export.
      yield flag(node, `Nothing uses ${name} any more.`, {
        subject: name,
        ...(exportedAs !== undefined && { confidence: 'inferred' }),
      });
    }
  },
});
