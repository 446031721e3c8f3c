import { defineRule } from '#core';
import { flag, goFunc, inEachLanguage, uncheckedAssertion, useBeforeErrorCheck } from '#rules';
import { CODE, type Dimension } from '../../dimension';
import { writesToNilMaps } from './nil-maps';

export const nilSafety: Dimension = {
  number: 35,
  title: 'Nil and null safety',
  category: 'structure',
  applies: CODE,
  evidence: ({ code }) => [
    [
      'An assertion is checked',
      code.all('assertion').find(({ parent, declared }) => declared && parent?.split === 2),
    ],
    ['Absent values get a default', code.named('binary', '??')[0]],
  ],
  rules: [
    uncheckedAssertion,
    useBeforeErrorCheck,
    defineRule({
      id: 'readiness/nil-map-write',
      severity: 'critical',
      summary: 'Go code writes to a map that was declared and never made.',
      why: 'The write panics every time.',
      remedy: 'Create the map with make or a literal.',
      blocks:
        'Always. It is reported only where nothing can have made the map, so the write panics.',
      examples: () =>
        inEachLanguage({
          go: {
            bad: goFunc('tally()', 'var seen map[string]int\nseen["mug"] = 1'),
            good: goFunc('tally()', 'seen := map[string]int{}\nseen["mug"] = 1'),
          },
          nearMiss: goFunc(
            'tally(data []byte)',
            'var seen map[string]int\njson.Unmarshal(data, &seen)\nseen["mug"] = 1',
          ),
        }),
      needs: ['code', 'texts'],
      check: ({ code, texts }) =>
        writesToNilMaps(code, texts).map((map) => flag(map, `${map.path} is nil here.`)),
    }),
  ],
};
