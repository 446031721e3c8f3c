import { defineRule } from '#core';
import { returnsOf, type Code } from '#analysis';
import type { Node } from '#languages';
import { NIL_ON_BAD_ARGUMENT, NIL_ON_FAILURE } from '#models';
import { flag, inEachLanguage, INFERRED, type CodeRule } from '../code-rule';
import { goFunc } from '../examples/snippets';
import { mentionsAfter } from './mentions';

export const useBeforeErrorCheck: CodeRule = defineRule({
  id: 'readiness/use-before-error-check',
  severity: 'high',
  summary: 'A Go result is dereferenced before its error is checked.',
  why: 'When the call fails the result is nil, so the code panics in place of returning the error.',
  remedy: 'Check the error first.',
  blocks:
    'When a request, a query or a connection gives nil on failure, and the next use of it would always panic.',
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
      const { first: result, last: call, split, children } = node;
      const error = children[split - 1];
      if (split < 2 || children.length !== split + 1 || call?.kind !== 'call') continue;
      if (result?.kind !== 'name' || error?.kind !== 'name' || error.name === '_') continue;
      const use = isCheckedAtOnce(node, error)
        ? undefined
        : useBeforeCheck(code, node, result, error);
      if (!use) continue;
      const origin = code.foreignOrigin(call.first);
      const isCertain = NIL_ON_FAILURE.test(origin);
      if (!isCertain && !NIL_ON_BAD_ARGUMENT.test(origin) && !readsNilOfOurs(code, call, use))
        continue;
      const message = `${result.name} is used before ${error.name} is checked.`;
      yield flag(
        use,
        message,
        isCertain && isAlwaysReached(use, node) ? {} : { ...INFERRED, severity: 'medium' },
      );
    }
  },
});

/** The usual case, which is told without resolving any name. */
function isCheckedAtOnce(assignment: Node, error: Node): boolean {
  const siblings = assignment.parent?.children ?? [];
  const next = siblings[siblings.indexOf(assignment) + 1];
  return (next?.kind === 'if' ? next.first : next)?.first?.name === error.name;
}

function useBeforeCheck(code: Code, assignment: Node, result: Node, error: Node): Node | undefined {
  const [first] = mentionsAfter(code, result, assignment);
  const use = first?.parent;
  if (use?.kind !== 'member' || use.scope !== assignment.scope || !assignment.parent?.contains(use))
    return undefined;
  const [check] = mentionsAfter(code, error, assignment);
  return check && check.start < use.start ? undefined : use;
}

/** A method may well take a nil receiver, but no field can be read of one. */
function readsNilOfOurs(code: Code, call: Node, use: Node): boolean {
  const isNil = (node: Node | undefined): boolean => node?.kind === 'name' && node.name === 'nil';
  return (
    code.declarationOf(use).holder?.kind === 'field' &&
    code
      .calleesOf(call)
      .some((fn) =>
        returnsOf(fn).some(
          ({ first, last }) => isNil(first) && !isNil(last) && last?.name !== 'false',
        ),
      )
  );
}

/** Whether no branch lies between the two, which might depend on the failure in some other way. */
function isAlwaysReached(use: Node, assignment: Node): boolean {
  const block = assignment.parent;
  for (let node = use; node.parent && node.parent !== block; node = node.parent) {
    const isSecondTest = /^(&&|\|\|)$/.test(node.parent.name) && node.parent.first !== node;
    if (node.kind === 'block' || isSecondTest) return false;
  }
  const isBetween = ({ start, end }: Node): boolean => start >= assignment.end && end <= use.start;
  return (
    use.within('block') === assignment.within('block') && !block?.childrenOf('if').some(isBetween)
  );
}
