import { defineRule, type Example } from '#core';
import type { CodeFile } from '#languages';
import { inEachLanguage, OPTIONAL } from '#rules';
import { appliesIf, topOf, type Dimension } from '../../dimension';
import { LICENSES } from '../../inputs';
import type { ReadinessFacts } from '../../readiness-facts';

const TOOL_CONFIG = /^[^/]*[.-]config\.[cm]?[jt]s$/;

const hasHeader = (file: CodeFile): boolean =>
  file
    .all('comment')
    .some(
      ({ start, text }) =>
        start < 500 && /copyright|SPDX-License-Identifier|licensed under|@license/i.test(text),
    );

/** Many licences ask for no header, so it is required only where it is the project's own habit. */
function wantsHeaders({
  code,
  inherited,
  options,
}: Pick<ReadinessFacts, 'code' | 'inherited' | 'options'>): boolean {
  return (
    inherited(LICENSES) !== undefined &&
    code.files.length > 0 &&
    (options.profile === 'ring' || code.files.filter(hasHeader).length > code.files.length / 2)
  );
}

export const licensing: Dimension = {
  number: 34,
  title: 'License headers',
  category: 'infrastructure',
  applies: appliesIf(wantsHeaders, 'It has no LICENSE, or does not put headers on its files.'),
  evidence: ({ code }) => [
    ['Files carry a license header', topOf(code.files.find(hasHeader)?.path)],
  ],
  judgement: 'Whether the headers name the same license as the LICENSE file.',
  rules: [
    defineRule({
      id: 'readiness/missing-license-header',
      severity: 'low',
      summary: 'A file lacks the license header that most files have.',
      why: 'A copy of it carries no terms.',
      remedy: 'Add the header.',
      examples: () => {
        const header = '// SPDX-License-Identifier: MIT\n';
        const files = (extension: string, body: string, last: string): Example => ({
          LICENSE: 'MIT\n',
          [`a.${extension}`]: header + body,
          [`b.${extension}`]: header + body,
          [`c.${extension}`]: last + body,
        });
        return inEachLanguage({
          go: {
            bad: files('go', 'package shop\n', ''),
            good: files('go', 'package shop\n', header),
          },
          typescript: {
            bad: files('ts', 'export {};\n', ''),
            good: files('ts', 'export {};\n', header),
          },
          nearMiss: { LICENSE: 'MIT\n', 'a.ts': 'export {};\n' },
        });
      },
      needs: ['code', 'inherited', 'options'],
      check(facts) {
        const { files } = facts.code;
        const bare = wantsHeaders(facts) ? files.filter((file) => !hasHeader(file)) : [];
        // With many, the header is a habit that the team does not insist on.
        const isLax = bare.length > Math.max(3, files.length / 50);
        return bare.map(({ path }) => ({
          file: path,
          message: 'This file has no license header.',
          subject: 'header',
          ...((isLax || TOOL_CONFIG.test(path)) && OPTIONAL),
        }));
      },
    }),
  ],
};
