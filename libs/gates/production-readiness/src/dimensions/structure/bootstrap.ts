import { defineRule } from '#core';
import { isStatement } from '#languages';
import { flag, goFunc, goService, inEachLanguage, tsFile, tsService } from '#rules';
import { DEPLOYED, isDeployed, lacks, type Dimension } from '../../dimension';
import { DISTRIBUTION, isDistributed } from '../../project/distribution';

export const bootstrap: Dimension = {
  number: 4,
  title: 'Start-up and shutdown',
  category: 'structure',
  applies: DEPLOYED,
  evidence: ({ evidenceOf }) => [
    ['It stops in order on a signal', evidenceOf('graceful-shutdown')],
  ],
  judgement:
    'Whether resources close in the reverse order of their opening, also when start-up fails.',
  rules: [
    defineRule({
      id: 'readiness/no-graceful-shutdown',
      severity: 'critical',

      confidence: 'inferred',
      traits: { vetoes: true, asksFor: 'graceful-shutdown' },
      summary: 'A service or worker does not stop in order.',
      why: 'Each deployment then cuts off the requests and jobs in flight.',
      remedy: 'On SIGTERM, stop taking work, wait for what has started, and close connections.',
      examples: () =>
        inEachLanguage({
          go: {
            bad: goService(),
            good: goFunc(
              'main()',
              [
                'ctx, _ := signal.NotifyContext(context.Background(), syscall.SIGTERM)',
                'server := &http.Server{Addr: ":8080"}',
                'go server.ListenAndServe()',
                '<-ctx.Done()',
                'server.Shutdown(context.Background())',
              ].join('\n'),
            ),
          },
          typescript: {
            bad: tsService("process.on('SIGTERM', () => process.exit(0));"),
            good: tsService("process.on('SIGTERM', () => server.close());"),
          },
          nearMiss: tsFile('export function serve() {\n  return express().listen(8080);\n}'),
        }),
      needs: [...DISTRIBUTION, 'anchor', 'evidenceOf', 'frameworks', 'kind'],
      check: lacks(
        'graceful-shutdown',
        isDeployed,
        'No handler was detected that finishes the work in flight on SIGTERM.',
        // Its framework's own server is started for it, and sees to that.
        (facts) => facts.frameworks.some(({ routeFiles }) => routeFiles) || isDistributed(facts),
      ),
    }),
    defineRule({
      id: 'readiness/ignored-listen-error',
      severity: 'medium',
      summary: 'A Go service drops the error of the call that starts its server.',
      why: 'When the port is taken, it exits with success or runs on without serving.',
      remedy: 'Log the error, and exit with a failure.',
      examples: () =>
        inEachLanguage({
          go: {
            bad: goService(),
            good: goFunc('main()', 'log.Fatal(http.ListenAndServe(":8080", nil))'),
          },
          nearMiss: goFunc('serve() error', 'return http.ListenAndServe(":8080", nil)'),
        }),
      needs: ['code', 'frameworks'],
      check: ({ code, frameworks }) =>
        frameworks
          .flatMap(({ serves }) => (serves ? code.callsTo(serves) : []))
          .filter(
            (call) =>
              call.file.semantics.errorValues && (isStatement(call) || call.parent?.kind === 'go'),
          )
          .map((call) => flag(call, `The error of ${call.name} is dropped.`)),
    }),
  ],
};
