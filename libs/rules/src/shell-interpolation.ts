import { defineRule } from '#core';
import type { Code } from '#analysis';
import type { Node } from '#languages';
import { builtString } from './built-strings';
import { flag, inEachLanguage, INFERRED, type CodeRule } from './code-rule';
import { goFunc, tsFile } from './examples/snippets';
import { isCheckedBefore, isRequestInput } from './request-input';

export const shellInterpolation: CodeRule = defineRule({
  id: 'readiness/shell-interpolation',
  severity: 'critical',
  summary: 'A value is pasted into a shell command.',
  why: 'Whoever controls the value can run any program on the host.',
  remedy: 'Start the program without a shell, and pass the value as an argument of its own.',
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
        bad: tsFile('export const pack = (req) => exec(`gzip ${req.query.file}`);'),
        good: tsFile("export const pack = (req) => execFile('gzip', ['--', req.query.file]);"),
      },
      nearMiss: tsFile('export const match = (req) => /a+/.exec(`${req.query.text}!`);'),
    }),
  needs: ['code'],
  *check({ code }) {
    for (const script of shellScripts(code)) {
      const { text, holes } = builtString(code, script);
      const sent = holes.find((hole) => isRequestInput(code, hole));
      if (sent)
        yield flag(
          script,
          `${sent.path || 'A value'} comes from the request, and reaches a shell.`,
          isCheckedBefore(sent) ? INFERRED : {},
        );
      else if (holes[0] && /[a-z]/i.test(text))
        yield flag(script, `${holes[0].path || 'A value'} is pasted into a shell command.`, {
          ...INFERRED,
          severity: 'medium',
        });
    }
  },
});

function shellScripts(code: Code): Node[] {
  const always = code.callsTo(/^(child_process#exec(Sync)?|shelljs#exec)$/);
  const asked = code
    .callsTo(/^child_process#(spawn|execFile)(Sync)?$/)
    .filter((call) => code.option(call, 'shell')?.name === 'true');
  const go = code.callsTo(/^os\/exec#Command(Context)?$/).flatMap(({ args }) => {
    const at = args.findIndex((arg) => /(^|\/)(ba|z)?sh$/.test(code.stringOf(arg) ?? ''));
    return at >= 0 && code.stringOf(args[at + 1]) === '-c' ? (args[at + 2] ?? []) : [];
  });
  return [...[...always, ...asked].flatMap(({ args }) => args[0] ?? []), ...go];
}
