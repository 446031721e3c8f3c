import { defineRule } from '#core';
import { flag, inEachLanguage, INFERRED, OPTIONAL, type CodeRule } from '../code-rule';
import { goFunc, tsService } from '../examples/snippets';
import { requestsOf, type RequestFacts } from '../inputs/requests';
import { builtString } from './built-strings';
import { isUnaccountedFor, pathsInto, textTracer, violationsOf } from './paths';
import { targetsOf } from './sinks';

export const shellInterpolation: CodeRule<RequestFacts> = defineRule({
  id: 'readiness/shell-interpolation',
  severity: 'critical',
  summary: 'A value is pasted into a shell command.',
  why: 'Whoever controls the value can run any program on the host.',
  remedy: 'Start the program without a shell, and pass the value as an argument of its own.',
  blocks: 'Where the path from a request is proven, with no check on it. Otherwise it warns.',
  examples: () =>
    inEachLanguage({
      go: {
        bad: goFunc(
          'pack(r *http.Request)',
          'exec.Command("sh", "-c", "gzip "+r.FormValue("file")).Run()',
        ),
        good: goFunc(
          'pack(r *http.Request)',
          'exec.Command("gzip", "--", r.FormValue("file")).Run()',
        ),
      },
      typescript: {
        bad: tsService("app.post('/pack', (req) => exec(`gzip ${req.query.file}`));"),
        good: tsService("app.post('/pack', (req) => execFile('gzip', ['--', req.query.file]));"),
      },
      nearMiss: tsService("app.get('/match', (req) => /a+/.exec(`${req.query.text}!`));"),
    }),
  needs: ['allRoutes', 'code', 'wide'],
  *check(facts) {
    const { code, wide } = facts;
    const tracer = textTracer(requestsOf(facts), 'shell');
    const targets = targetsOf(wide, requestsOf(facts), 'shell');
    const paths = targets.flatMap((target) => pathsInto(tracer, target));
    yield* violationsOf(facts, paths, 'reaches a shell.', ({ argument }) => argument);
    const explained = new Set(paths.map(({ target }) => target.call));
    for (const { call, argument, origin } of targets) {
      const isProgram =
        argument === call.args[call.name.endsWith('Context') ? 1 : 0] &&
        /#(Command|spawn|execFile|execa$)/.test(origin);
      if (
        explained.has(call) ||
        !code.files.includes(call.file) ||
        (isProgram && !wide.option(call, 'shell'))
      )
        continue;
      const { text, holes } = builtString(wide, argument);
      const hole = /[a-z]/i.test(text)
        ? holes.find((each) => isUnaccountedFor(tracer, each))
        : undefined;
      if (hole)
        yield flag(argument, `${hole.path || 'A value'} is pasted into a shell command.`, {
          ...INFERRED,
          severity: 'medium',
          // What a command's own user gives it is theirs to run.
          ...(facts.allRoutes.length === 0 && OPTIONAL),
        });
    }
  },
});
