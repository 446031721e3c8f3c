import * as v from 'valibot';
import { checkRules, option, optionWithDefault, readText, type GateManifest } from '#core';

const wordRule = (word: string, info: object) => ({
  id: `docs/says-${word}`,
  severity: 'high',
  summary: '',
  why: 'It is unfinished.',
  remedy: 'Finish it.',
  examples: () => ({ bad: {}, good: {} }),
  needs: ['file', 'text'],
  ...info,
  *check({ file, text }) {
    for (const [index, line] of text.split('\n').entries()) {
      const at = line.search(new RegExp(`(?<!-)${word}`));
      if (at >= 0) yield { file, line: index + 1, column: at + 1, message: `It says ${word}.` };
    }
  },
});

const RULES = [
  wordRule('todo', { codes: ['DATA-E001'] }),
  wordRule('maybe', { confidence: 'inferred' }),
  wordRule('later', { severity: 'low' }),
  wordRule('untidy', { standing: 'house' }),
  wordRule('fussy', { standing: 'optional' }),
  wordRule('failed', { neverHidden: 'Mend it.' }),
];

/** A real but tiny gate, for testing what core does around every gate. */
export const wordGate = {
  name: 'words',
  description: 'Finds words.',
  family: 'docs',
  options: v.strictObject({
    limit: optionWithDefault('A number.', v.number(), 3),
    nested: option(
      'A map.',
      v.strictObject({ first: option('', v.string()), second: option('', v.string()) }),
    ),
  }),
  sampleFile: { path: 'a.md', text: '', comment: (text) => `<!-- ${text} -->` },
  judges: (file) => !file.startsWith('.gates/'),
  facts: async () => ({}),
  rules: async () => RULES,
  load: async () => ({
    async run({ workspace, files, options }) {
      const violations = [];
      for (const file of files) {
        violations.push(
          ...(await checkRules(RULES, { file, text: await readText(workspace.snapshot, file) })),
        );
      }
      return { violations, details: { options }, skipped: files.length ? undefined : 'No files.' };
    },
  }),
} as GateManifest;
