import { asRecord, type TextEdit } from '#core';
import { claimedScoreIn, fieldOf, fieldsOf } from '../control';
import { textOf, type SpecDocument, type SpecPart } from '../document';
import { readYaml } from '../front-matter';
import type { SpecIndex } from '../spec-index';
import { LEAST_SCORE } from '../types';
import { measure, type ContractEvidence } from './measure';

export interface Score {
  /** `SPEC-Ready` */
  name: string;
  /** From 0 to 100, rounded down. */
  value: number;
  /** What the control table says. */
  claimed?: number;
  /** `advice` says what would earn the rest. */
  breakdown: { name: string; points: number; weight: number; advice?: string }[];
}

/** The document's readiness scores. `contractIsValid` is the verdict on a CTR's YAML. */
export function scoresOf(
  document: SpecDocument,
  index: SpecIndex,
  contractIsValid = true,
): Score[] {
  const contract =
    document.layer === 'CTR'
      ? evidenceIn(document.companionText ?? '', contractIsValid)
      : undefined;
  return (document.type?.scores ?? []).map(({ name, criteria }) => {
    const measured = criteria.map((each) => ({
      ...each,
      ...measure(each.measure, { document, index, contract }),
    }));
    const total = measured.reduce((sum, { share, weight }) => sum + share * weight, 0);
    return {
      name,
      // The small margin keeps a sum such as 89.99999999 from losing a point.
      value: Math.floor(total + 1e-9),
      claimed: claimedScoreIn(fieldOf(document, name)?.value ?? ''),
      breakdown: measured.map(({ name, weight, share, advice }) => ({
        name,
        points: Math.floor(share * weight * 10 + 1e-9) / 10,
        weight,
        ...(share < 1 && { advice }),
      })),
    };
  });
}

function evidenceIn(text: string, isValid: boolean): ContractEvidence {
  const { data } = readYaml(text);
  const { paths, webhooks, channels, properties, $defs, definitions, items, oneOf, anyOf, allOf } =
    data;
  const shapes = [
    paths,
    webhooks,
    channels,
    properties,
    $defs,
    definitions,
    items,
    oneOf,
    anyOf,
    allOf,
    asRecord(data.components).schemas,
  ];
  const defines = shapes.some(
    (each) => typeof each === 'object' && Object.keys(each ?? {}).length > 0,
  );
  // Only HTTP has error responses.
  const errors = !('openapi' in data) || /\b(?:[45](?:\d\d|XX)|default)['"]?:/.test(text);
  return {
    valid: defines && isValid,
    shapes: defines && !/\[(?:TODO|TBD)\b/.test(text),
    errors: defines && errors,
  };
}

/** The value of a score's control field. */
export function formatScore(value: number): string {
  return `${value}% (Target: ≥${LEAST_SCORE.approved}%)`;
}

/** The edits that write a score wherever the document states it: control tables, front matter and footers. */
export function scoreEdits(
  document: SpecDocument,
  score: Score,
): { file: string; edits: TextEdit[] }[] {
  const labels = [
    score.name,
    ...fieldsOf(document, score.name).map(({ label }) => label.replace(/ score$/, '')),
  ];
  const names = labels.map((label) => label.replace(/[ -]/g, '[ _-]')).join('|');
  const stated = new RegExp(
    String.raw`(?=[✅>≥\d])(?<=^(?:[ |*-]*|Total )(?:${names})[ _]score[*: |"]+)(✅ *)?(?:[>≥]=?)?\d{1,3}(?:\.\d+)?`,
    'gim',
  );
  const editsIn = (part: SpecPart): TextEdit[] =>
    Array.from(part.text.matchAll(stated)).flatMap(({ 0: old, 1: tick = '', index: start }) => {
      const text = `${score.value >= LEAST_SCORE.approved ? tick : ''}${score.value}`;
      const end = start + old.length;
      // A breakdown in a code block would no longer add up.
      const inBlock = part.markdown?.codeBlocks.some(
        (block) => block.start < start && start < block.end,
      );
      return inBlock || text === textOf({ part, start, end }) ? [] : { start, end, text };
    });
  return document.parts
    .map((part) => ({ file: part.file, edits: editsIn(part) }))
    .filter(({ edits }) => edits.length > 0);
}
