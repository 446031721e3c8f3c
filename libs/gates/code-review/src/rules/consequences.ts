import {
  count,
  defineRule,
  groupBy,
  listSome,
  unique,
  type Example,
  type Location,
  type RelatedLocation,
} from '#core';
import {
  functionOf,
  locationOf,
  parametersOf,
  resultsOf,
  signatureOf,
  type Declaration,
  type Node,
} from '#languages';
import { flag } from '#rules';
import { usesOfChangedExports, type Use } from '../change/exports';
import type { Review } from '../change/review';
import { changing, type ReviewRule } from './review-rule';

const MOST_SHOWN = 8;

function byExport(uses: readonly Use[]): Map<Declaration, Use[]> {
  return groupBy(uses, ({ before }) => before);
}

function describe(
  { projectOf }: Review,
  places: readonly Location[],
): { where: string; related: RelatedLocation[] } {
  return {
    where: listSome(unique(places.map(({ file }) => projectOf(file)))),
    related: places
      .slice(0, MOST_SHOWN)
      .map((place) => ({ ...place, message: `In ${projectOf(place.file)}.` })),
  };
}

const pricing = (code: string): Example => ({ 'libs/pricing/index.ts': `${code}\n` });
const SHOP = {
  ...pricing('export const total = (goods: number) => goods;'),
  'apps/api/quote.ts':
    "import { total } from '../../libs/pricing';\n\nexport const quote = total(5);\n",
};

export const removedExport: ReviewRule = defineRule({
  id: 'review/removed-export',
  severity: 'high',
  summary: 'The change removes or moves an export that another file still imports.',
  why: 'That file no longer builds, and it may belong to a project that was not run.',
  remedy: 'Change the files that use it, or keep the old name beside the new one.',
  blocks: 'When a caller is left, since that caller no longer builds or runs.',
  examples: () => ({
    bad: changing(SHOP, pricing('export const sum = (goods: number) => goods;')),
    good: changing(
      SHOP,
      pricing('export const sum = (goods: number) => goods;\nexport const total = sum;'),
    ),
  }),
  needs: ['review'],
  async *check({ review }) {
    const broken = (await usesOfChangedExports(review)).filter(({ after }) => !after);
    for (const [{ name, exportedAs, node }, uses] of byExport(broken)) {
      const { where, related } = describe(
        review,
        uses.map(({ place }) => place),
      );
      const old = locationOf(node);
      const edit = review.edits.find(({ before }) => before?.path === old.file);
      const hunk = edit?.after && edit.diff.hunks.find(({ oldEnd }) => old.line < oldEnd);
      // A deleted file has no line to show, or to put a suppression on.
      const place = hunk
        ? { file: edit.path, line: Math.max(1, Math.min(hunk.newStart, edit.diff.after.length)) }
        : uses[0]?.place;
      const called =
        exportedAs === 'default' ? `The default export of ${old.file}` : (exportedAs ?? name);
      if (place)
        yield {
          ...place,
          message: `${called} is no longer exported where ${count(uses.length, 'file')} in ${where} still ${uses.length === 1 ? 'imports' : 'import'} it.`,
          subject: called,
          related,
        };
    }
  },
});

function fits(call: Node, target: Node | undefined): boolean {
  const { args, file } = call;
  // A spread, or in Go a call with several results, is any number of arguments.
  const isOpen =
    args.some(({ name }) => name === '...') ||
    call.is('rest') ||
    (file.semantics.errorValues && args.length === 1 && args[0]?.kind === 'call');
  if (!target || isOpen) return true;
  const parameters = parametersOf(target);
  const required = parameters.findLastIndex(({ optional }) => !optional) + 1;
  return (
    args.length >= required &&
    (args.length <= parameters.length || parameters.some(({ rest }) => rest))
  );
}

/** Whether every call that suited the old signature suits the new one. */
function acceptsTheSame(old: Node, now: Node): boolean {
  const [were, are] = [parametersOf(old), parametersOf(now)];
  return (
    resultsOf(old) === resultsOf(now) &&
    were.every(({ type }, index) => type === are[index]?.type) &&
    are.every(({ optional }, index) => optional || were[index]?.optional === false)
  );
}

const isTyped = ({ file }: Node): boolean => /\.(go|[cm]?tsx?)$/.test(file.path);

export const changedExport: ReviewRule = defineRule({
  id: 'review/changed-export',
  severity: 'medium',
  confidence: 'inferred',
  summary:
    "An exported function's signature changes, and callers did not. A call with the wrong number of arguments blocks.",
  why: 'Callers in other projects are easy to miss, and their owners may want to know.',
  remedy: 'Check each caller, or add a new function and keep the old one.',
  blocks:
    "When a caller's arguments no longer fit, since it is then broken. Other changes of a signature warn.",
  examples: () => ({
    bad: changing(
      SHOP,
      pricing('export const total = (goods: number, tax: number) => goods + tax;'),
    ),
    good: changing(SHOP, pricing('export const total = (goods: number, tax = 0) => goods + tax;')),
  }),
  needs: ['review'],
  async *check({ review }) {
    const touched = new Set(review.changed.map(({ path }) => path));
    for (const [before, uses] of byExport(await usesOfChangedExports(review))) {
      const after = uses[0]?.after;
      const [was, is] = [signatureOf(before.node), after && signatureOf(after.node)];
      if (!after || was === undefined || is === undefined || was === is) continue;
      const [old, now] = [functionOf(before.node), functionOf(after.node)];
      const changes = `${after.name || 'This function'} changes from ${was} to ${is}`;

      const misfits = uses
        .flatMap(({ calls }) => calls)
        .filter((call) => fits(call, old) && !fits(call, now));
      if (misfits.length > 0) {
        const { where, related } = describe(review, misfits.map(locationOf));
        // JavaScript lets a caller leave arguments out.
        const certain = isTyped(after.node) && misfits.some(isTyped);
        yield flag(
          after.node,
          `${changes}, which no longer fits ${count(misfits.length, 'call')} in ${where}.`,
          { related, ...(certain && { severity: 'high', confidence: 'verified' }) },
        );
        continue;
      }
      const elsewhere = uses
        .map(({ place }) => place)
        .filter(
          ({ file }) =>
            !touched.has(file) && review.projectOf(file) !== review.context.project.name,
        );
      if (elsewhere.length === 0 || (old && now && acceptsTheSame(old, now))) continue;
      const { where, related } = describe(review, elsewhere);
      yield flag(after.node, `${changes}, and its users in ${where} did not change.`, { related });
    }
  },
});
