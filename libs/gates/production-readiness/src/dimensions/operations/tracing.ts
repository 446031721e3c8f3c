import { defineRule } from '#core';
import { assignmentOf } from '#languages';
import { ERROR_TRACKERS } from '#models';
import { flag, goFunc, goService, inEachLanguage, tsFile, tsService } from '#rules';
import { DEPLOYED, isDeployed, lacks, type Dimension } from '../../dimension';
import type { ReadinessFacts } from '../../readiness-facts';
import { servesOwnPages } from '../common-questions';
import { DISTRIBUTION, isDistributed } from '../../project/distribution';

/** Few owners add traces to a service that is watched in another way, or that is a whole application by itself. */
const needsNone = (
  facts: Pick<ReadinessFacts, 'code' | 'evidenceOf' | 'frameworks' | 'runsOnServer' | 'wide'>,
): boolean =>
  facts.evidenceOf('metrics') !== undefined ||
  facts.wide.uses(ERROR_TRACKERS).length > 0 ||
  servesOwnPages(facts);

export const tracing: Dimension = {
  number: 11,
  title: 'Telemetry',
  category: 'operations',
  applies: DEPLOYED,
  evidence: ({ evidenceOf, wide }) => [
    ['Work is traced', evidenceOf('tracing')],
    ['Errors are recorded on spans', wide.named('call', /^(RecordError|recordException)$/)[0]],
  ],
  judgement: 'Whether traces continue across queues and outbound calls, and how they are sampled.',
  rules: [
    defineRule({
      id: 'readiness/no-tracing',
      severity: 'critical',

      confidence: 'inferred',
      traits: { vetoes: true, asksFor: 'tracing' },
      summary: 'A service or worker makes no traces.',
      why: 'A slow or failed request cannot be followed across services.',
      remedy:
        'Set up OpenTelemetry. If an agent is injected at deployment, say so under "provided".',
      examples: () =>
        inEachLanguage({
          go: { bad: goService(), good: goService('otel.SetTracerProvider(provider)') },
          typescript: {
            bad: {
              ...tsService(),
              'package.json': '{ "dependencies": { "dd-trace": "^5.0.0" } }\n',
            },
            good: tsService("require('dd-trace').init();"),
          },
          nearMiss: tsFile('export const total = (a, b) => a + b;'),
        }),
      needs: [
        ...DISTRIBUTION,
        'anchor',
        'code',
        'evidenceOf',
        'frameworks',
        'kind',
        'runsOnServer',
        'wide',
      ],
      check: lacks(
        'tracing',
        isDeployed,
        'No tracing was detected.',
        (facts) => needsNone(facts) || isDistributed(facts),
      ),
    }),
    defineRule({
      id: 'readiness/unended-span',
      severity: 'medium',
      confidence: 'inferred',
      summary: 'A span is started and never ended.',
      why: 'It is never exported, so its trace has a gap.',
      remedy: 'End it with defer, or in a finally block.',
      examples: () =>
        inEachLanguage({
          go: {
            bad: goFunc(
              'save(ctx context.Context)',
              'ctx, span := tracer.Start(ctx, "save")\nspan.AddEvent("saved")',
            ),
            good: goFunc(
              'save(ctx context.Context)',
              'ctx, span := tracer.Start(ctx, "save")\ndefer span.End()',
            ),
          },
          typescript: {
            bad: tsFile("const span = tracer.startSpan('save');\nspan.addEvent('saved');"),
            good: tsFile("const span = tracer.startSpan('save');\nspan.end();"),
          },
          nearMiss: tsFile(
            "export function begin() {\n  const span = tracer.startSpan('save');\n  return span;\n}",
          ),
        }),
      needs: ['code'],
      *check({ code }) {
        for (const call of code.named('call', /^(Start|startSpan)$/)) {
          const span = /tracer/i.test(call.path) ? assignmentOf(call)?.targets.at(-1) : undefined;
          if (span?.kind !== 'name') continue;
          const uses = call.scope
            .all('name')
            .filter((use) => use.name === span.name && use !== span);
          if (
            !uses.some(({ parent }) =>
              parent?.kind === 'member'
                ? /^(end|finish)$/i.test(parent.name)
                : parent?.kind !== 'call' || /end|finish|set/i.test(parent.name),
            )
          )
            yield flag(call, `${span.name} is never ended.`);
        }
      },
    }),
  ],
};
