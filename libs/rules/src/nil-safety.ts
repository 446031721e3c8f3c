import { defineRule } from '#core';
import { unwrapped } from '#languages';
import { flag, inEachLanguage, type CodeRule } from './code-rule';
import { goFunc, tsFile } from './examples/snippets';

export const uncheckedAssertion: CodeRule = defineRule({
  id: 'readiness/unchecked-assertion',
  severity: 'medium',
  confidence: 'inferred',
  summary: 'A value that may be absent, or of another type, is used with no check.',
  why: 'The first input that differs ends in a panic or a TypeError.',
  remedy: 'Use the two-value form of the assertion in Go, and test for undefined in TypeScript.',
  examples: () =>
    inEachLanguage({
      go: {
        bad: goFunc('user(ctx context.Context) string', 'return ctx.Value(userKey).(string)'),
        good: goFunc(
          'user(ctx context.Context) (string, bool)',
          'name, ok := ctx.Value(userKey).(string)\nreturn name, ok',
        ),
      },
      typescript: {
        bad: tsFile('const total = orders.find((order) => order.open).total;'),
        good: tsFile('const total = orders.find((order) => order.open)?.total;'),
      },
      nearMiss: tsFile('const open = await Order.find({ open: true }).limit(10);'),
    }),
  needs: ['code'],
  *check({ code }) {
    for (const node of code.all('assertion')) {
      const { parent, file, first } = node;
      if (
        !file.isGo ||
        (parent?.kind === 'assign' && parent.split === 2 && parent.values.length === 1)
      )
        continue;
      // A pool or a type switch fixes the type.
      if (
        /pool/i.test(first?.path ?? '') ||
        node.within('switch')?.text.slice(0, 200).includes('.(type)')
      )
        continue;
      yield flag(node, `This panics unless the value is a ${node.type}.`);
    }
    for (const call of code.named('call', /^(find|findLast)$/)) {
      const use = call.parent?.kind === 'assertion' ? call.parent.parent : call.parent;
      const searches =
        call.args[0]?.kind === 'function' &&
        use?.kind === 'member' &&
        use.first &&
        unwrapped(use.first) === call;
      if (searches && !call.file.text.slice(call.end, use.end).includes('?.'))
        yield flag(call, `This throws when ${call.name} finds nothing.`);
    }
  },
});

export const useBeforeErrorCheck: CodeRule = defineRule({
  id: 'readiness/use-before-error-check',
  severity: 'high',
  summary: 'A Go result is dereferenced before its error is checked.',
  why: 'When the call fails the result is nil, so the code panics in place of returning the error.',
  remedy: 'Check the error first.',
  examples: () =>
    inEachLanguage({
      go: {
        bad: goFunc(
          'ping(url string) error',
          'resp, err := http.Get(url)\ndefer resp.Body.Close()\nif err != nil {\n  return err\n}\nreturn nil',
        ),
        good: goFunc(
          'ping(url string) error',
          'resp, err := http.Get(url)\nif err != nil {\n  return err\n}\nreturn resp.Body.Close()',
        ),
      },
      nearMiss: goFunc(
        'load() error',
        'order, err := fetch()\ncount++\nif err != nil {\n  return err\n}\nreturn order.Save()',
      ),
    }),
  needs: ['code'],
  *check({ code }) {
    for (const node of code.named('assign', /^:?=$/)) {
      const [result, error] = node.targets;
      if (
        node.split !== 2 ||
        error?.name !== 'err' ||
        !result ||
        !node.last ||
        node.parent?.kind !== 'block'
      )
        continue;
      const next = node.parent.children[node.parent.children.indexOf(node) + 1];
      if (!next || next.kind === 'if' || next.mentions(/^err$/)) continue;
      const use = next
        .all('member')
        .find(({ first }) => first?.kind === 'name' && first.name === result.name);
      if (!use || use.scope !== node.scope) continue;
      // Other functions may return a usable value beside an error.
      const certain = /^(net\/http|database\/sql)#/.test(code.callee(node.last));
      yield flag(
        use,
        `${result.name} is used before err is checked.`,
        certain ? {} : { confidence: 'inferred', severity: 'medium' },
      );
    }
  },
});
