import { defineRule, uniqueBy } from '#core';
import type { Node } from '#languages';
import { COMMAND_LINES, LEVELLED_LOGGERS } from '#models';
import { flag, goFunc, goService, inEachLanguage, OPTIONAL, tsFile, tsService } from '#rules';
import { DEPLOYED, isDeployed, lacks, type Dimension } from '../../dimension';
import { onRequestPaths } from '../common-questions';
import { isMeantToBeRead, logCalls, secretIn } from './logged-secrets';
import { DISTRIBUTION, isDistributed } from '../../project/distribution';

/** A command prints what its user asked for. */
function isInCommand({ file }: Node): boolean {
  return (
    /(^|\/)(cmd|cli|bin|commands|migrations)\//.test(file.path) ||
    file.imports.some(({ module }) => COMMAND_LINES.test(`${module}#`))
  );
}

export const logging: Dimension = {
  number: 15,
  title: 'Logging',
  category: 'operations',
  applies: DEPLOYED,
  evidence: ({ evidenceOf }) => [['Logs are structured', evidenceOf('structured-logger')]],
  judgement: 'Whether whole records that hold personal data reach the logs.',
  rules: [
    defineRule({
      id: 'readiness/no-structured-logger',
      severity: 'high',

      confidence: 'inferred',
      traits: { vetoes: true, asksFor: 'structured-logger' },
      summary: 'A service or worker logs plain text, or nothing.',
      why: 'Such logs cannot be searched by request, user or level.',
      remedy: 'Use log/slog, zap or zerolog in Go, and pino or winston in Node.js.',
      examples: () =>
        inEachLanguage({
          go: {
            bad: goService('log.Println("started")'),
            good: goService('slog.Info("started", "port", 8080)'),
          },
          typescript: {
            bad: tsService("console.log('started');"),
            good: tsService("pino().info({ port: 8080 }, 'started');"),
          },
          nearMiss: tsFile("console.log('Usage: shop <order>');"),
        }),
      needs: [...DISTRIBUTION, 'anchor', 'evidenceOf', 'kind', 'wide'],
      check: lacks(
        'structured-logger',
        isDeployed,
        'No structured logger was detected.',
        // A library with levels may be set to write JSON where that cannot be seen.
        (facts) => facts.wide.callsTo(LEVELLED_LOGGERS).length > 0 || isDistributed(facts),
      ),
    }),
    defineRule({
      id: 'readiness/secret-in-log',
      severity: 'critical',
      confidence: 'inferred',
      summary: 'A password, token or card number is written to a log.',
      why: 'Logs are kept longer, and read more widely, than secrets should be.',
      remedy: 'Log an ID in its place.',
      examples: () =>
        inEachLanguage({
          go: {
            bad: goFunc('logIn(user User)', 'slog.Info("login", "with", user.Password)'),
            good: goFunc('logIn(user User)', 'slog.Info("login", "user", user.ID)'),
          },
          typescript: {
            bad: tsFile('logger.info(`login with ${user.password}`);'),
            good: tsFile('logger.info(`login by ${user.id}`);'),
          },
          nearMiss: tsFile("logger.info('password changed', password.length, mask(apiKey));"),
        }),
      needs: ['code', 'kind'],
      *check({ code, kind }) {
        for (const call of logCalls(code)) {
          const prints = /^(fmt#|console\.)/.test(code.callee(call));
          if (prints && (kind === 'library' || isInCommand(call))) continue;
          const value = secretIn(code, call);
          if (value)
            yield flag(
              call,
              `${value.path} is logged.`,
              isInCommand(call) || isMeantToBeRead(call, value) ? OPTIONAL : {},
            );
        }
      },
    }),
    defineRule({
      id: 'readiness/print-beside-logger',
      severity: 'low',
      summary: 'A service that has a logger also prints directly.',
      why: 'Those lines have no level or fields, and break the parsing of the log.',
      remedy: 'Use the logger.',
      examples: () =>
        inEachLanguage({
          go: {
            bad: goService('slog.Info("started")', 'func save() { fmt.Println("saved") }'),
            good: goService('slog.Info("started")', 'func save() { slog.Info("saved") }'),
          },
          typescript: {
            bad: tsService("const log = pino();\nconst save = () => console.log('saved');"),
            good: tsService("const log = pino();\nconst save = () => log.info('saved');"),
          },
          nearMiss: goService('fmt.Println("shop 1.0")\nslog.Info("started")'),
        }),
      needs: ['allRoutes', 'code', 'evidenceOf', 'kind', 'runsOnServer', 'wide'],
      *check(facts) {
        if (!isDeployed(facts) || !facts.evidenceOf('structured-logger')) return;
        const prints = facts.code
          .callsTo(/^(fmt#Print(f|ln)?|console\.(log|debug))$/)
          .filter(facts.runsOnServer)
          .filter(
            (call) =>
              call.scope.kind === 'function' &&
              call.scope.name !== 'main' &&
              !isInCommand(call) &&
              // A logger has to print.
              !/^log/i.test(call.scope.name) &&
              !/(^|\/)log(ger|ging)?[./]/i.test(call.file.path),
          );
        const [firsts, holdsRequest] = [
          uniqueBy(prints, ({ file }) => file),
          onRequestPaths(facts),
        ];
        // Owners mend a print that comes with each request, and leave those at start-up.
        for (const call of firsts)
          yield flag(call, 'This file prints past the logger.', holdsRequest(call) ? {} : OPTIONAL);
      },
    }),
  ],
};
