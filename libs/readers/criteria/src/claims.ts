import { unique, type Location } from '#core';
import { HOLE, locationOf } from '#languages';
import { commentsIn, lineageOf, titleOf, type TestCase, type TestFile } from '#readers/test-cases';
import type { Criteria, Criterion } from './criteria';
import { mentionsIn, tagsOf, type Mention } from './mentions';
import { resolveClaim } from './resolve-claim';

export interface Claim {
  criterion: Criterion;
  /** A test, or a suite on behalf of all its tests. */
  test: TestCase;
  /** Set where the ID stands in a row of a table: only the run with this in its name counts. */
  row?: string;
}

export interface Claims {
  claims: Claim[];
  /** IDs that name no one criterion, each with the reason. */
  strays: (Location & { id: string; title: string; message: string })[];
}

/** What each test of a file claims, by an ID in its name or in a tag comment. */
export function claimsIn(testFile: TestFile, criteria: Criteria): Claims {
  const found: Claims = { claims: [], strays: [] };
  // No unit test runner runs these, so they can prove nothing here.
  if (testFile.file.imports.some(({ module }) => module === '@playwright/test')) return found;

  const comments = commentsIn(testFile);
  const inTags = (nodes: readonly { text: string }[]): Mention[][] =>
    nodes.flatMap(({ text }) => tagsOf(text).split('\n')).map(mentionsIn);
  const textsOf = (test: TestCase): Mention[][] => [
    mentionsIn(test.name),
    ...inTags(comments.of(test)),
  ];
  const inFile = inTags(comments.loose).flat();

  for (const test of testFile.cases) {
    const around = [
      ...lineageOf(test)
        .toReversed()
        .map((each) => textsOf(each).flat()),
      inFile,
    ];
    const cells = test.name.includes(HOLE) ? (test.table?.all('string') ?? []) : [];
    const texts = [
      ...textsOf(test).map((mentions) => ({ mentions, isRow: false })),
      ...unique(cells.map(({ name }) => name)).map((cell) => ({
        mentions: mentionsIn(cell),
        isRow: true,
      })),
    ];
    const claimed = new Set<Criterion>();
    for (const { mentions, isRow } of texts) {
      for (const mention of mentions) {
        const criterion = resolveClaim(criteria, mention, [mentions, ...around]);
        if (typeof criterion === 'object' && !claimed.has(criterion)) {
          claimed.add(criterion);
          found.claims.push({ criterion, test, ...(isRow && { row: mention.key }) });
        } else if (typeof criterion === 'string' && !isRow) {
          found.strays.push({
            ...locationOf(test.node),
            id: mention.key,
            title: titleOf(test),
            message: criterion,
          });
        }
      }
    }
  }
  return found;
}
