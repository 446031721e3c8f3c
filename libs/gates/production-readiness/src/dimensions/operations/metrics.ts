import { defineRule } from '#core';
import { goFile, goService, inEachLanguage, tsService } from '#rules';
import { DEPLOYED, isDeployed, lacks, type Dimension } from '../../dimension';

export const metrics: Dimension = {
  number: 10,
  title: 'Metrics',
  category: 'operations',
  applies: DEPLOYED,
  evidence: ({ evidenceOf }) => [['It reports metrics', evidenceOf('metrics')]],
  judgement: 'Whether alerts watch the rate, the errors and the latency.',
  rules: [
    defineRule({
      id: 'readiness/no-metrics',
      severity: 'medium',
      standing: 'optional',
      confidence: 'inferred',
      traits: { asksFor: 'metrics' },
      summary: 'A service or worker reports no metrics.',
      why: 'Nobody sees it slow down until users complain.',
      remedy: 'Export metrics through OpenTelemetry or a Prometheus client.',
      examples: () =>
        inEachLanguage({
          go: { bad: goService(), good: goService('r.Handle("/metrics", promhttp.Handler())') },
          typescript: {
            bad: tsService(),
            good: tsService("require('prom-client').collectDefaultMetrics();"),
          },
          nearMiss: goFile('const Version = 1'),
        }),
      needs: ['anchor', 'evidenceOf', 'kind'],
      check: lacks('metrics', isDeployed, 'No metrics were detected.'),
    }),
  ],
};
