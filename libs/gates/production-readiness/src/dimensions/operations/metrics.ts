import { goFile, goService, tsService } from '#rules';
import { asksFor, DEPLOYED, isDeployed, type Dimension } from '../../dimension';

export const metrics: Dimension = {
  number: 10,
  title: 'Metrics',
  category: 'operations',
  needs: DEPLOYED,
  evidence: ({ evidenceOf }) => [['It reports metrics', evidenceOf('metrics')]],
  judgement: 'Whether alerts watch the rate, the errors and the latency.',
  rules: [
    {
      name: 'no-metrics',
      severity: 'medium',
      ...asksFor('metrics', isDeployed, 'No metrics were detected.'),
      summary: 'A service or worker reports no metrics.',
      why: 'Nobody sees it slow down until users complain.',
      remedy: 'Export metrics through OpenTelemetry or a Prometheus client.',
      cases: () => ({
        go: { bad: goService(), good: goService('r.Handle("/metrics", promhttp.Handler())') },
        typescript: {
          bad: tsService(),
          good: tsService("require('prom-client').collectDefaultMetrics();"),
        },
        nearMiss: goFile('const Version = 1'),
      }),
    },
  ],
};
