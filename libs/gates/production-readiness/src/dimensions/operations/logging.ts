import { defineRule, uniqueBy } from '#core';
import type { Code } from '#analysis';
import type { Node } from '#languages';
import {
  flag,
  goFunc,
  goService,
  inEachLanguage,
  isSecretName,
  tsFile,
  tsService,
  wordsOf,
} from '#rules';
import { DEPLOYED, isDeployed, lacks, type Dimension } from '../../dimension';

const LOGS =
  /^(log|info|warn|error|debug|trace|fatal|Print|Info|Warn|Error|Debug|Fatal|Log)(f|ln|w|Context)?$/;
const PERSONAL = /^(ssn|cpf|credit card( number)?|card number|cvv|cvc)$/;

function logCalls(code: Code): Node[] {
  return code
    .named('call', LOGS)
    .filter(
      ({ path }) =>
        /log|^console\.|^fmt\.Print/i.test(path.replace(/\.\w+\(\)$/, '.')) ||
        path.startsWith('fmt.Print'),
    );
}

/** The values that a log call writes whole. What goes through a function or a test does not. */
function written(node: Node): Node[] {
  if (node.kind === 'name' || node.kind === 'member') return [node];
  const passesOn =
    node.kind === 'template' ||
    node.kind === 'object' ||
    node.kind === 'property' ||
    (node.kind === 'binary' && node.name === '+');
  if (passesOn) return node.children.flatMap(written);
  return node.kind === 'call' && /^(String|Any|Str|Sprintf|stringify)$/.test(node.name)
    ? node.args.flatMap(written)
    : [];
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
      needs: ['anchor', 'evidenceOf', 'kind'],
      check: lacks('structured-logger', isDeployed, 'No structured logger was detected.'),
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
          // A command prints a token because the user asked for it, and a lexer's token is no secret.
          if (kind === 'library' && /^(fmt|console)\./.test(call.path)) continue;
          const value = call.args
            .flatMap(written)
            .find(
              (node) =>
                ((isSecretName(node.name) && node.name !== 'token') ||
                  PERSONAL.test(wordsOf(node.name))) &&
                code.valueOf(node).kind !== 'string',
            );
          if (value) yield flag(call, `${value.path} is logged.`);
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
      needs: ['code', 'evidenceOf', 'kind', 'runsOnServer'],
      *check(facts) {
        if (!isDeployed(facts) || !facts.evidenceOf('structured-logger')) return;
        const prints = facts.code
          .callsTo(/^(fmt#Print(f|ln)?|console\.(log|debug))$/)
          .filter(facts.runsOnServer)
          .filter(
            ({ scope, file }) =>
              scope.kind === 'function' &&
              scope.name !== 'main' &&
              !/\b(cmd|cli|bin|migrations)\//.test(file.path) &&
              !/^log/i.test(scope.name),
          );
        for (const call of uniqueBy(prints, ({ file }) => file))
          yield flag(call, 'This file prints past the logger.');
      },
    }),
  ],
};
