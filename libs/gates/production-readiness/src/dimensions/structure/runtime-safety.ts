import { anyWord, asRecord, defineRule, uniqueBy } from '#core';
import { assignmentOf, isStatement, type Node } from '#languages';
import {
  flag,
  goFunc,
  goService,
  inEachLanguage,
  mayPanic,
  OPTIONAL,
  tsFile,
  tsService,
} from '#rules';
import { aboutProject, DEPLOYED, isDeployed, type Dimension } from '../../dimension';
import type { ReadinessFacts } from '../../readiness-facts';
import { runsPerRequest } from '../request-time';
import { rejectionsIn, wrapsHandler } from './rejections';

const RECOVERS = /recover|panic/i;

function isExpress4({ packageJsons }: Pick<ReadinessFacts, 'packageJsons'>): boolean {
  return packageJsons.some(({ content }) =>
    /^\D*[34]\b/.test(String(asRecord(content.raw.dependencies).express)),
  );
}

const PLUMBING_NAME =
  anyWord(String.raw`close Wait Done Err Listen\w* Serve\w* Start\w* Run Shutdown\w*
  Stop Close cancel Is Sleep len make (Fatal|Print|Error|Info|Warn|Debug|Log)\w* Msgf? Notify
  Background With\w+ Exit Sprintf String`);
const PLUMBING = new RegExp(`^${PLUMBING_NAME}$`);

/** Whether a panic in it can be seen, and is not only possible, as it is in any code. */
function showsPanic(body: Node): boolean {
  return body.calls(/^panic$/) || body.all('assertion').some(mayPanic);
}

const isExplained = (call: Node): boolean =>
  (call.closest('defer') ?? call.scope).all('comment').length > 0;

export const runtimeSafety: Dimension = {
  number: 5,
  title: 'Runtime safety',
  category: 'structure',
  applies: DEPLOYED,
  evidence: ({ wide }) => [
    [
      'Panics are recovered',
      wide.named('call', /^(recover|Recover\w*)$/)[0] ??
        wide.uses(/middleware(#Recover|\/recover#)/)[0],
    ],
    ['Crashes are handled', wide.named('string', /^(uncaughtException|unhandledRejection)$/)[0]],
  ],
  rules: [
    defineRule({
      id: 'readiness/uncaught-failure',
      severity: 'high',
      confidence: 'inferred',
      summary:
        'A goroutine, a Fiber handler or an async Express 4 handler has nothing to catch its failure.',
      why: 'One panic or rejection there ends the whole process.',
      remedy:
        'Defer a recover in the goroutine, add the recover middleware, or pass rejections to next().',
      examples: () => {
        const express4 = { 'package.json': '{ "dependencies": { "express": "^4.21.0" } }\n' };
        return inEachLanguage({
          go: {
            bad: goService('go func() {\n  orders.Sync()\n}()'),
            good: goService(
              'go func() {\n  defer func() { report(recover()) }()\n  orders.Sync()\n}()',
            ),
          },
          typescript: {
            bad: {
              ...express4,
              ...tsService("app.get('/orders', async (req, res) => res.json(await list()));"),
            },
            good: {
              ...express4,
              ...tsService("app.get('/orders', (req, res, next) => list().then(res.json, next));"),
            },
          },
          nearMiss: goService('go func() {\n  group.Wait()\n  close(results)\n}()'),
        });
      },
      needs: ['anchor', 'code', 'frameworks', 'kind', 'packageJsons', 'routes', 'wide'],
      *check(facts) {
        const { code, wide, routes, frameworks } = facts;
        if (!isDeployed(facts)) return;
        for (const node of code.all('go')) {
          const body = node.first?.first;
          if (
            body?.kind !== 'function' ||
            body
              .all('defer')
              .some((deferred) =>
                wide.withCallees(deferred, 1).some((each) => each.calls(RECOVERS)),
              )
          )
            continue;
          if (
            !body.calls(/^(Listen|Serve)/) &&
            body.all('call').some(({ name }) => name !== '' && !PLUMBING.test(name))
          ) {
            const isAtRisk = showsPanic(body) && runsPerRequest(facts, node);
            yield flag(
              node,
              'A panic in this goroutine would end the process.',
              isAtRisk ? {} : OPTIONAL,
            );
          }
        }
        // net/http recovers in each handler. Fiber's server does not.
        if (
          frameworks.some(({ name }) => name === 'Fiber') &&
          wide.uses(/recover/i).length + wide.named('call', /recover/i).length === 0
        ) {
          yield aboutProject(
            facts,
            'No recover middleware was detected, so a panic in a handler ends the process.',
          );
        }
        if (
          !isExpress4(facts) ||
          wide.files.some(({ imports }) =>
            imports.some(({ module }) => /^express-(async-errors|promise-router)$/.test(module)),
          )
        )
          return;
        const rejectionOf = rejectionsIn(wide);
        const open = routes.flatMap(({ node, handler, framework }) => {
          const isBare =
            framework.name === 'Express' &&
            handler &&
            node.last &&
            code.valueOf(node.last) === handler;
          const rejection = isBare && !wrapsHandler(wide, node) ? rejectionOf(handler) : 'none';
          return rejection === 'none' ? [] : { node, rejection };
        });
        // One wrapper mends all of a file's handlers. Where no failure can be seen, it is said once.
        const seen = open.filter(({ rejection }) => rejection === 'seen');
        const listed = seen.length > 0 ? uniqueBy(seen, ({ node }) => node.file) : open.slice(0, 1);
        for (const each of open)
          yield flag(
            each.node,
            'Express 4 does not catch a rejection in this handler.',
            listed.includes(each) ? {} : OPTIONAL,
          );
      },
    }),
    defineRule({
      id: 'readiness/resumes-after-crash',
      severity: 'medium',
      confidence: 'inferred',
      summary: 'A panic or an uncaught exception is caught and then ignored.',
      why: 'The process runs on in an unknown state, and nobody learns of the fault.',
      remedy: 'Report it. After an uncaught exception, exit too.',
      examples: () =>
        inEachLanguage({
          go: {
            bad: goFunc('work()', 'defer func() { recover() }()'),
            good: goFunc('work()', 'defer func() { report(recover()) }()'),
          },
          typescript: {
            bad: tsFile("process.on('uncaughtException', () => {});"),
            good: tsFile(
              "process.on('uncaughtException', (error) => {\n  console.error(error);\n  process.exit(1);\n});",
            ),
          },
          nearMiss: tsFile("process.on('uncaughtException', (error) => shutDown(error));"),
        }),
      needs: ['code'],
      *check({ code }) {
        for (const call of code.named('call', 'recover')) {
          if (
            call.file.semantics.errorValues &&
            !call.receiver &&
            (isStatement(call) || assignmentOf(call)?.first?.name === '_')
          )
            yield flag(call, 'What was recovered is dropped.', isExplained(call) ? OPTIONAL : {});
        }
        for (const {
          args: [event, handler],
        } of code.callsTo(/^process(#|\.)on$/)) {
          const body =
            event?.name === 'uncaughtException' && handler ? code.valueOf(handler) : undefined;
          if (
            body?.kind === 'function' &&
            body.all('call').every(({ name }) => /^(log|error|warn|fatal)$/.test(name)) &&
            body.all('throw').length === 0
          )
            yield flag(
              body,
              'The process carries on after an uncaught exception.',
              // Whoever logs it and stays up has chosen to.
              body.all('call').length > 0 ? OPTIONAL : {},
            );
        }
      },
    }),
  ],
};
