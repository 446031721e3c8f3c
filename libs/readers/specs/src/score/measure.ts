import { count, listSome } from '#core';
import { within } from '#readers/markdown';
import { contains, textOf, type Place, type SpecDocument } from '../document';
import { statementsOf, type EarsStatement } from '../ears';
import {
  hasContent,
  hasPlaceholder,
  isFilled,
  placeholdersWithin,
  sectionsOf,
  topicOf,
} from '../sections';
import type { SpecIndex } from '../spec-index';
import { isLayerTag } from '../tags';
import type { Measure } from '../types';

/** What is known of a contract's YAML. */
export type ContractEvidence = Record<'valid' | 'shapes' | 'errors', boolean>;

export interface Evidence {
  document: SpecDocument;
  index: SpecIndex;
  contract?: ContractEvidence;
}

/** `share` is from 0 to 1, and `advice` says what would raise it. */
export interface Measured {
  share: number;
  advice: string;
}

const STATEMENT_TESTS = {
  syntax: [({ pattern }) => pattern !== undefined, 'Rewrite in an EARS pattern'],
  atomic: [({ obligations }) => obligations === 1, 'Keep to one SHALL in'],
  measurable: [({ measurable }) => measurable, 'Give a figure for the limit in'],
  plain: [
    ({ vagueWords, modal }) => modal !== undefined && vagueWords.length === 0,
    'Say what a test can observe in',
  ],
} satisfies Record<string, [(statement: EarsStatement) => boolean, string]>;

const CONTRACT_ADVICE = {
  valid: 'Make the YAML a valid contract with at least one operation or model.',
  shapes: 'Define the operations or models in the YAML, with no placeholder.',
  errors: 'Declare an error response in the YAML.',
};

function shareOf(all: readonly unknown[], lacking: readonly string[], verb: string): Measured {
  return { share: 1 - lacking.length / all.length, advice: `${verb} ${listSome(lacking, 4)}.` };
}

export function measure(what: Measure, { document, index, contract }: Evidence): Measured {
  const isDone = (place: Place | undefined): boolean =>
    place !== undefined && isFilled(document, place);
  switch (what.kind) {
    case 'sections': {
      const lacking = (document.type?.sections ?? []).filter(({ key }) => {
        if (!what.keys.includes(key)) return false;
        const written = sectionsOf(document, key).filter(hasContent);
        return written.length === 0 || !written.every(isDone);
      });
      return shareOf(
        what.keys,
        lacking.map(({ title }) => title),
        'Fill in',
      );
    }
    case 'topics': {
      const topics = document.type?.topics ?? [];
      const lacking = topics.filter((topic) => !isDone(topicOf(document, topic)));
      return shareOf(
        topics,
        lacking.map(({ title }) => title),
        'Address',
      );
    }
    case 'elements': {
      const { length } = document.elements.filter(
        ({ code, deprecated, part, body }) =>
          what.codes.includes(code) && !deprecated && !hasPlaceholder(document, { part, ...body }),
      );
      const noun = document.type?.elementCodes[what.codes[0] ?? ''] ?? 'element';
      const wanted = count(what.least - length, `more ${noun}`).replace('criterions', 'criteria');
      return { share: Math.min(1, length / what.least), advice: `Add ${wanted}, with an ID.` };
    }
    case 'text': {
      const places = what.keys?.flatMap((key) => sectionsOf(document, key)) ?? wholeOf(document);
      const found = places.some((place) => what.pattern.test(writtenIn(document, place)));
      return { share: Number(found), advice: `Add ${what.wanted}.` };
    }
    case 'tags': {
      const required = index.requiredTags(document.layer);
      const lacking = required.filter(
        (layer) =>
          !document.tags.some(
            (tag) =>
              isLayerTag(tag) &&
              tag.target?.layer === layer &&
              index.resolve(tag.target, document.file),
          ),
      );
      if (required.length === 0) return { share: 1, advice: '' };
      return shareOf(
        required,
        lacking.map((layer) => `@${layer.toLowerCase()}`),
        'Add a tag that resolves for',
      );
    }
    case 'statements': {
      const statements = statementsOf(document);
      const written = statements.filter(({ unfilled }) => !unfilled);
      if (what.test === 'unwanted') {
        const found = written.some(({ conditions }) =>
          conditions.some((each) => /^if\b/i.test(each)),
        );
        return { share: Number(found), advice: 'Add an IF statement for what can go wrong.' };
      }
      if (written.length === 0) return { share: 0, advice: 'Write the statements.' };
      const [passes, verb] = STATEMENT_TESTS[what.test];
      const lacking = statements.filter((each) => each.unfilled || !passes(each));
      return shareOf(
        statements,
        lacking.map(({ element }) => element.written),
        verb,
      );
    }
    case 'contract':
      return { share: Number(contract?.[what.test] ?? false), advice: CONTRACT_ADVICE[what.test] };
  }
}

function wholeOf({ parts }: SpecDocument): Place[] {
  return parts.map((part) => ({ part, start: part.frontMatter?.end ?? 0, end: part.text.length }));
}

/** A template's words earn nothing: table headers, lines with a placeholder, empty headings. */
function writtenIn(document: SpecDocument, place: Place): string {
  const { markdown, text } = place.part;
  const blanks = placeholdersWithin(document, place);
  const skipped = [
    ...blanks.map(({ start, end }) => ({
      start: text.lastIndexOf('\n', start) + 1,
      end: text.includes('\n', end) ? text.indexOf('\n', end) : text.length,
    })),
    ...within(markdown?.tables ?? [], place)
      .filter((table) => !isFilled(document, { ...place, ...table }))
      .map(({ header }) => header),
    ...document.sections
      .filter((each) => contains(place, each) && !isFilled(document, each))
      .map(({ heading }) => heading),
  ].sort((a, b) => a.start - b.start);
  let [written, from] = ['', place.start];
  for (const { start, end } of skipped) {
    written += text.slice(from, Math.max(from, start));
    from = Math.max(from, end);
  }
  return written + textOf({ ...place, start: from });
}
