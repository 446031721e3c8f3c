import { count, joinPath, nameOf, parentOf, relativePath } from '#core';
import { markdownTable } from '#readers/markdown';
import { placeholder } from '#readers/specs';
import { statedRequirements } from '../reference-requirements';
import type { Content, Draft } from '../request';
import { blocks, hinted, linkTo, ownId, quoted, subsections } from './blocks';

const GLOSSARY = `# Glossary

Terms that more than one business requirements document uses.

${markdownTable(['Term', 'Meaning'], [['BRD', 'Business requirements document']])}
`;

export async function brdContent(draft: Draft): Promise<Content> {
  const { request, files, folder, layerFolder, snapshot } = draft;
  const kind = request.brdType ?? 'feature';
  const glossary =
    snapshot.files.find(
      (file) => parentOf(file) === layerFolder && /^BRD-0+_glossary\.md$/i.test(nameOf(file)),
    ) ?? joinPath(layerFolder, 'BRD-00_GLOSSARY.md');
  const row = (code: string, cells: Record<string, string>): string =>
    markdownTable(
      ['ID', ...Object.keys(cells)],
      [[ownId(draft, code, 1), ...Object.values(cells).map(placeholder)]],
    );
  const topics = (request.type.topics ?? []).map(
    ({ title, hint }, at) => `#### ${ownId(draft, '32', at + 1)}: ${title}\n\n${placeholder(hint)}`,
  );
  const foundation: Record<string, string> =
    kind === 'platform'
      ? {
          'Technology Stack Prerequisites': 'list the technology that the features will build on',
          'Mandatory Technology Conditions': 'list what no feature may depart from',
        }
      : { 'Platform Dependencies': 'name the platform BRD that this builds on, or write "None"' };

  return {
    frontMatter: {
      tags: [`${kind}-brd`],
      fields: {
        brd_type: kind,
        upstream_mode: files.length > 0 ? 'ref' : 'none',
        ...(files.length > 0 && {
          upstream_ref_path: files.map((file) => relativePath(folder, file)),
        }),
      },
    },
    files: { [glossary]: GLOSSARY },
    sections: {
      objectives: subsections(draft, 'objectives', [
        ['Hypothesis', placeholder('say what you believe this will change, and for whom')],
        ['Outcomes', row('23', { Objective: 'the outcome', Target: 'a figure and a date' })],
      ]),
      scope: subsections(
        draft,
        'scope',
        hinted({
          'Core Features': 'list what the first release must have',
          'Out of Scope': 'list what it leaves out on purpose',
          ...foundation,
        }),
      ),
      stories: row('09', { Story: 'who needs what, and why' }),
      requirements:
        (await carriedOver(draft)) ??
        row('01', { Requirement: 'what the business needs', Priority: 'P1, P2 or P3' }),
      quality: subsections(draft, 'quality', [
        ['Targets', row('02', { Attribute: 'what must hold', Target: 'a figure' })],
        ['Architecture Decision Requirements', blocks(...topics)],
      ]),
      constraints: subsections(draft, 'constraints', [
        ['Constraints', row('03', { Constraint: 'a limit that the work must respect' })],
        ['Assumptions', row('04', { Assumption: 'what is taken for granted' })],
      ]),
      acceptance: subsections(draft, 'acceptance', [
        ['Launch Criteria', row('06', { Criterion: 'a condition for going live' })],
      ]),
      risks: row('07', {
        Risk: 'what could go wrong',
        Impact: 'what it would cost',
        Mitigation: 'what limits it',
      }),
      governance: subsections(
        draft,
        'governance',
        hinted({
          Decisions: 'say who decides on scope and on changes',
          'Approval and Sign-off': 'list who must approve, and when they did',
        }),
      ),
      assurance: subsections(
        draft,
        'assurance',
        hinted({ 'Quality Gates': 'name the checks that a release must pass' }),
      ),
      glossary: blocks(
        `Shared terms are in the ${linkTo(folder, glossary, 'glossary')}.`,
        placeholder('define the terms that only this document uses, or write "None"'),
      ),
    },
  };
}

async function carriedOver(draft: Draft): Promise<string | undefined> {
  const { files, folder, notes, snapshot } = draft;
  const stated = await statedRequirements(snapshot, files);
  if (files.length > 0) {
    notes.push(
      `${count(stated.length, 'stated requirement')} came from ${count(files.length, 'reference document')}.`,
    );
  }
  if (stated.length === 0) return undefined;
  const rows = stated.map(({ text, file, anchor }, at) => [
    ownId(draft, '01', at + 1),
    quoted(text),
    `@ref: ${linkTo(folder, file, nameOf(file), anchor)}`,
  ]);
  return markdownTable(['ID', 'Requirement', 'Source'], rows);
}
