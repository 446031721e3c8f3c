import { defineRule } from '#core';
import { flag, goFunc, inEachLanguage, OPTIONAL, swallowedError, tsFile } from '#rules';
import { CODE, type Dimension } from '../../dimension';
import { panicOutsideMain } from './panics';

export const errors: Dimension = {
  number: 2,
  title: 'Error handling',
  category: 'structure',
  applies: CODE,
  evidence: ({ code }) => [
    [
      'Errors keep their cause',
      code.named('string', /%w/)[0] ?? code.named('property', 'cause')[0],
    ],
    ['Errors have types of their own', code.named('class', /.(Error|Exception)$/)[0]],
  ],
  judgement:
    'Whether every endpoint reports errors in one shape, with codes that clients can rely on.',
  rules: [
    panicOutsideMain,
    swallowedError,
    defineRule({
      id: 'readiness/error-sent-to-client',
      severity: 'medium',
      confidence: 'inferred',
      summary: 'A response carries a stack trace, or the text of an internal error.',
      why: 'It shows paths, queries and versions to anyone who can cause a failure.',
      remedy: 'Log the error, and answer with a general message and a request ID.',
      examples: () =>
        inEachLanguage({
          go: {
            bad: goFunc(
              'fail(w http.ResponseWriter, err error)',
              'http.Error(w, err.Error(), http.StatusInternalServerError)',
            ),
            good: goFunc(
              'fail(w http.ResponseWriter, err error)',
              'http.Error(w, "internal error", http.StatusInternalServerError)',
            ),
          },
          typescript: {
            bad: tsFile(
              'export const fail = (error, res) => res.status(500).json({ trace: error.stack });',
            ),
            good: tsFile(
              "export const fail = (error, res) => res.status(500).json({ error: 'internal' });",
            ),
          },
          nearMiss: goFunc(
            'refuse(w http.ResponseWriter, err error)',
            'http.Error(w, err.Error(), http.StatusBadRequest)',
          ),
        }),
      needs: ['code', 'guardedHandlers'],
      *check({ code, guardedHandlers }) {
        let isWarned = false;
        for (const call of code.named(
          'call',
          /^(Error|JSON|String|SendString|NewHTTPError|AbortWithStatusJSON|json|send|end)$/,
        )) {
          const sent = call.args.flatMap((arg) => arg.all('member'));
          const leaks = call.file.semantics.errorValues
            ? sent.some(({ path }) => path === 'err.Error') &&
              call.mentions(/^StatusInternalServerError$/)
            : sent.some(
                (node) =>
                  node.name === 'stack' &&
                  !node.within('choice') &&
                  !node.within('if') &&
                  !node.within('binary'),
              ) && /^(res|response|reply|c|ctx)\b/.test(call.path);
          if (!leaks) continue;
          // Sending an error's text is a habit of the whole project, so it is said once, where a stranger can see it.
          const isHabit = call.file.semantics.errorValues;
          const isListed: boolean = !isHabit || (!isWarned && !guardedHandlers().has(call.scope));
          yield flag(
            call,
            'The client sees the details of an internal error.',
            isListed ? {} : OPTIONAL,
          );
          isWarned ||= isHabit && isListed;
        }
      },
    }),
  ],
};
