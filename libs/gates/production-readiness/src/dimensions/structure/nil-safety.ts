import { defineRule } from '#core';
import type { Node } from '#languages';
import { flag, goFunc, inEachLanguage, uncheckedAssertion, useBeforeErrorCheck } from '#rules';
import { CODE, type Dimension } from '../../dimension';

export const nilSafety: Dimension = {
  number: 35,
  title: 'Nil and null safety',
  category: 'structure',
  applies: CODE,
  evidence: ({ code }) => [
    [
      'An assertion is checked',
      code.all('assertion').find(({ parent, file }) => file.isGo && parent?.split === 2),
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
      needs: ['code'],
      *check({ code }) {
        for (const node of code.named('assign', 'var')) {
          const { first, scope, type } = node;
          if (
            !first ||
            !type.startsWith('map[') ||
            node.values.length > 0 ||
            scope.kind !== 'function'
          )
            continue;
          const uses = scope
            .all('name')
            .filter(
              (use) =>
                use !== first &&
                use.name === first.name &&
                code.bindingOf(use)?.declaration === node,
            );
          // The `other` is a case of a select, which may receive into it.
          const maySet = ({ parent }: Node): boolean =>
            parent?.name === '&' || parent?.kind === 'assign' || parent?.kind === 'other';
          if (uses.some(maySet)) continue;
          const write = uses.find(
            ({ parent }) => parent?.kind === 'index' && parent.parent?.targets.includes(parent),
          );
          if (write) yield flag(write, `${first.name} is nil here.`);
        }
      },
    }),
  ],
};
