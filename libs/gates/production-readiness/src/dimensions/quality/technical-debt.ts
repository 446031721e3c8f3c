import { anyOf, defineRule } from '#core';
import { nameOfFunction } from '#languages';
import { flag, goFile, goFunc, inEachLanguage, tsFile } from '#rules';
import { CODE, type Dimension } from '../../dimension';

/** As in #12, SHOP-12, (4172), [gh-12], b/4172, "ticket 12" and an address. */
const TICKET = anyOf([
  /[#!]\d|\b[A-Z][A-Z\d]+-\d|https?:\/\/|[([] ?([a-z]+[-/ ]?)?\d{2,} ?[)\],:]/,
  /\b([iI]ssues?|[tT]icket|[bB]ug|[gG][hH]|PR)[ :/-]{0,2}\d/,
  /(TODO|FIXME)[ :-]{1,3}\d{3,}[: ]/,
]);

export const technicalDebt: Dimension = {
  number: 18,
  title: 'Technical debt',
  category: 'quality',
  applies: CODE,
  evidence: ({ code }) => [
    [
      'Open work names its ticket',
      code.all('comment').find(({ text }) => /\b(TODO|FIXME)\b/.test(text) && TICKET.test(text)),
    ],
  ],
  rules: [
    defineRule({
      id: 'readiness/untracked-todo',
      severity: 'low',
      standing: 'optional',
      summary:
        'A TODO, FIXME or HACK comment names no ticket. It is medium when it is about security.',
      why: 'Work that is written down only in the code is never planned.',
      remedy: 'Do it, or link a ticket.',
      examples: () =>
        inEachLanguage({
          go: {
            bad: goFile('// TODO: round the total\nconst Cents = 100'),
            good: goFile('// TODO(SHOP-12): round the total\nconst Cents = 100'),
          },
          typescript: {
            bad: tsFile('// FIXME: check the permission\nremove();'),
            good: tsFile('// FIXME: check the permission, see #12\nremove();'),
          },
          nearMiss: tsFile("// Lists each TODO of the user.\nconst state = 'TODO';"),
        }),
      needs: ['code'],
      *check({ code }) {
        for (const comment of code.all('comment')) {
          const [line, marker] = /^[ \t/*]*(TODO|FIXME|HACK|XXX)\b.*/m.exec(comment.text) ?? [];
          if (line && marker && !TICKET.test(comment.text))
            yield flag(
              comment,
              `This ${marker} names no ticket.`,
              /\b(auth\w*|secur\w+|permission|encrypt\w*|saniti[sz]e)\b/i.test(line)
                ? { severity: 'medium' }
                : {},
            );
        }
      },
    }),
    defineRule({
      id: 'readiness/unfinished-code',
      severity: 'low',
      standing: 'optional',
      confidence: 'inferred',
      summary: 'A function only says that it is not implemented.',
      why: 'It compiles, and fails when it is called.',
      remedy: 'Implement it, or remove it.',
      examples: () =>
        inEachLanguage({
          go: {
            bad: goFunc('Refund() error', 'return errors.New("not implemented")'),
            good: goFunc('Refund() error', 'return ledger.Reverse()'),
          },
          typescript: {
            bad: tsFile("export function refund() {\n  throw new Error('Not implemented');\n}"),
            good: tsFile('export function refund() {\n  ledger.reverse();\n}'),
          },
          nearMiss: tsFile("export const STATUS_TEXT = { 501: 'Not implemented' };"),
        }),
      needs: ['code'],
      check: ({ code }) =>
        code
          .named('string', /^(method )?(not (yet )?implemented|unimplemented|implement me)/i)
          .filter(
            (node) =>
              node.parent?.kind === 'call' &&
              node.scope.kind === 'function' &&
              node.scope.last?.children.length === 1 &&
              !node.within('if'),
          )
          .map((node) =>
            flag(node, `${nameOfFunction(node.scope) || 'This function'} is not implemented.`),
          ),
    }),
  ],
};
