import { committedSecret, hardcodedSecret, isSecretName, secretsIn } from '#rules';
import { appliesIf, type Dimension } from '../../dimension';
import { DISTRIBUTION, isDistributed } from '../../project/distribution';

export const secrets: Dimension = {
  number: 37,
  title: 'Secrets',
  category: 'security',
  applies: appliesIf(() => true, ''),
  evidence: ({ code }) => [
    [
      'Secrets come from the environment',
      [...code.named('member', /^[A-Z_]+$/), ...code.named('string', /^[A-Z_]+$/)].find(
        (node) =>
          isSecretName(node.name) &&
          /env/i.test(node.kind === 'member' ? node.path : (node.parent?.path ?? '')),
      ),
    ],
  ],
  judgement: "Whether git's history holds secrets that today's files do not.",
  rules: [
    {
      ...hardcodedSecret,
      traits: { vetoes: true },
      needs: [...DISTRIBUTION, 'code', 'scanTokens'],
      check: (facts) => secretsIn(facts, isDistributed(facts)),
    },
    committedSecret,
  ],
};
