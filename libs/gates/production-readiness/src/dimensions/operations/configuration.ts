import { defineRule } from '#core';
import type { Node } from '#languages';
import { flag, goService, inEachLanguage, isSecretName, tlsUnverified, tsService } from '#rules';
import { VALIDATORS } from '../../capabilities/packages';
import { DEPLOYED, isDeployed, type Dimension } from '../../dimension';
import type { ReadinessFacts } from '../../readiness-facts';

function variablesRead({ code }: Pick<ReadinessFacts, 'code'>): Node[] {
  return [
    ...code.callsTo(/^os#Getenv$/),
    ...code
      .named('member', 'env')
      .filter(({ path }) => path === 'process.env')
      .flatMap(({ parent }) => (parent?.kind === 'member' ? parent : [])),
  ];
}

function validation(facts: Pick<ReadinessFacts, 'code' | 'wide'>): Node | undefined {
  const { wide } = facts;
  const inSettings = ({ file }: Node): boolean => /config|env\b/i.test(file.path);
  const refuses = ({ scope }: Node): boolean =>
    scope
      .all('if')
      .some(
        (node) =>
          /==\s*""|^!|undefined/.test(node.children.at(-2)?.text ?? '') &&
          (node.all('throw').length > 0 || node.calls(/^(Fatal\w*|panic|Errorf|New|[eE]xit)$/)),
      );
  return (
    wide.uses(
      /^(envalid|env-schema|@fastify\/env|convict|env-var|@t3-oss\/env-\w+)#|(caarlos0\/env|envconfig|cleanenv)#/,
    )[0] ??
    [
      ...wide.uses(VALIDATORS),
      ...wide.named('call', /^(validate|getOrThrow|must\w*env|require\w*env)/i),
    ].find(inSettings) ??
    variablesRead(facts).find(refuses)
  );
}

export const configuration: Dimension = {
  number: 13,
  title: 'Configuration',
  category: 'operations',
  applies: DEPLOYED,
  evidence: (facts) => [
    ['Settings come from the environment', variablesRead(facts)[0]],
    ['Settings are checked', validation(facts)],
  ],
  judgement: 'Whether production refuses to start with authentication or TLS switched off.',
  rules: [
    defineRule({
      id: 'readiness/unvalidated-config',
      severity: 'medium',
      confidence: 'inferred',
      summary:
        'A service reads a secret or an address from the environment, and checks no setting.',
      why: 'A missing variable shows up as a failed request, long after the deployment.',
      remedy: 'Check the settings at start-up, and stop if one is missing.',
      examples: () =>
        inEachLanguage({
          go: {
            bad: goService('connect(os.Getenv("DATABASE_URL"))'),
            good: goService(
              'url := os.Getenv("DATABASE_URL")\nif url == "" {\n  log.Fatal("DATABASE_URL is not set")\n}',
            ),
          },
          typescript: {
            bad: tsService('connect(process.env.DATABASE_URL);'),
            good: tsService(
              "if (!process.env.DATABASE_URL) throw new Error('DATABASE_URL is not set');",
            ),
          },
          nearMiss: tsService('const port = process.env.PORT ?? 8080;'),
        }),
      needs: ['code', 'kind', 'wide'],
      *check(facts) {
        const nameOf = (node: Node): string =>
          node.kind === 'call' ? (node.args[0]?.name ?? '') : node.name;
        const vital = variablesRead(facts).find(
          (node) => isSecretName(nameOf(node)) || /_(URL|URI|DSN)$/.test(nameOf(node)),
        );
        if (vital && isDeployed(facts) && !validation(facts))
          yield flag(
            vital,
            `${nameOf(vital)} is read, and no check of the settings was detected.`,
            { subject: 'project' },
          );
      },
    }),
    tlsUnverified,
  ],
};
