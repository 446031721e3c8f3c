import { codeBlock, markdownTable } from '#readers/markdown';
import { placeholder } from '#readers/specs';
import type { Content, Draft } from '../request';
import { blocks, ownId, quoted, tagOf, upstreamRequirements } from './blocks';

const PATTERNS = [
  'WHEN an event happens, THE system SHALL respond WITHIN a limit',
  'WHILE a state lasts, THE system SHALL behave so',
  'IF something goes wrong, THE system SHALL recover so',
  'THE system SHALL always behave so',
];

/** One statement to write for each upstream requirement. None is written for the author. */
export function earsContent(draft: Draft): Content {
  const statement = (at: number, title: string, tag?: string): string =>
    blocks(
      `### ${ownId(draft, '25', String(at + 1).padStart(3, '0'))}: ${title}`,
      codeBlock('text', placeholder('one statement with SHALL')),
      tag && `**Traceability**: ${tag}`,
    );
  const statements = upstreamRequirements(draft).map((node, at) =>
    statement(at, quoted(shortened(node.element.title)), tagOf(node)),
  );
  const quality = ['performance', 'security', 'reliability'].map((kind, at) => [
    ownId(draft, '02', at + 1),
    placeholder(`a statement about ${kind}`),
    placeholder('how it is checked'),
  ]);
  return {
    sections: {
      requirements: blocks(
        placeholder(`write each statement in one of these patterns. ${PATTERNS.join('. ')}`),
        ...(statements.length > 0 ? statements : [statement(0, placeholder('a short name'))]),
      ),
      quality: markdownTable(['ID', 'Statement', 'Measurement'], quality),
    },
  };
}

function shortened(title: string): string {
  const words = title.replace(/\.$/, '').split(' ');
  return words.length > 12 ? `${words.slice(0, 10).join(' ')}…` : words.join(' ');
}
