import { defineRule, type Violation } from '#core';
import type { Code } from '#analysis';
import type { Node } from '#languages';
import { flag, inEachLanguage, OPTIONAL, type CodeRule } from './code-rule';
import { cacheCalls } from './database';
import { goFunc, tsFile } from './examples/snippets';

/** A comment in the block says that the author meant it. */
export function isEmptyBlock(block: Node | undefined): boolean {
  return (
    block?.kind === 'block' && block.children.length === 0 && block.all('comment').length === 0
  );
}

const MUST_SUCCEED = /^(Commit|Exec(Context)?|Save|Create|Insert\w*|Publish\w*|WriteFile)$/;
const CLEANS_UP = /^(unlink|rm|rmdir|close|end|destroy|disconnect|release|cancel|abort|rollback)$/i;

const STORES =
  /^(save|create|insert|update|upsert|commit|publish|persist|charge|writeFile(Sync)?)(One|Many)?$/i;

/** Other failures are mostly ignored on purpose: a parse that may fail, a cache, a courtesy. */
function weightOf(code: Code, attempt: Node | undefined): Pick<Violation, 'standing'> {
  // Redis promises no delivery of what is published.
  const broadcasts = cacheCalls(code, /^publish$/);
  const stores = attempt
    ?.all('call')
    .some(
      (call) =>
        STORES.test(call.name) && call.scope === attempt.scope && !broadcasts.includes(call),
    );
  return stores && !isSideWork(attempt) ? {} : OPTIONAL;
}

/** One statement is fenced off in a function that lets its other awaited work fail, so its author chose which may. */
function isSideWork(attempt: Node | undefined): boolean {
  return (
    attempt?.kind === 'block' &&
    attempt.children.length === 1 &&
    attempt.scope.kind === 'function' &&
    attempt.scope
      .all('unary')
      .some((node) => node.name === 'await' && node.scope === attempt.scope && !node.within('try'))
  );
}

/** A statement that changes no rows, such as PRAGMA or NOTIFY. */
function onlyAdjusts(code: Code, { args }: Node): boolean {
  return args.some((arg) =>
    /^\s*(pragma|select|set|notify|listen|vacuum|analyze)\b/i.test(code.stringOf(arg) ?? ''),
  );
}

/** Dropping what may not be there fails harmlessly, and not every database has IF EXISTS. */
function dropsFromSchema({ args }: Node): boolean {
  return args
    .flatMap((arg) => arg.all('string'))
    .some(({ name }) => /^\s*(alter\s+table\s+\S+\s+)?drop\s/i.test(name));
}

/** Cleaning up often follows another failure, which its own error would only hide. */
function cleansUp(call: Node | undefined): boolean {
  if (call?.kind !== 'call') return false;
  return CLEANS_UP.test(call.name) || call.args.some(({ name }) => /^rollback\b/i.test(name));
}

export const swallowedError: CodeRule = defineRule({
  id: 'readiness/swallowed-error',
  severity: 'medium',
  summary: 'An error is caught or received, and nothing is done with it.',
  why: 'The work seems to have succeeded, and no log says otherwise.',
  remedy: 'Return it or log it. If it really does not matter, say why in a comment.',
  blocks:
    'In code-review, when the lost error is that of a write, or was tested and then dropped. Other empty ' +
    'handlers are mostly meant: the review warns, and the audit lists them only on request.',
  examples: () =>
    inEachLanguage({
      go: {
        bad: goFunc('save(tx *sql.Tx)', '_ = tx.Commit()'),
        good: goFunc('save(tx *sql.Tx) error', 'return tx.Commit()'),
      },
      typescript: {
        bad: tsFile('try {\n  save();\n} catch {}'),
        good: tsFile('try {\n  save();\n} catch (error) {\n  log.error(error);\n}'),
      },
      nearMiss: tsFile(
        'try {\n  warmUp();\n} catch {\n  // The first request loads it instead.\n}',
      ),
    }),
  needs: ['code'],
  *check({ code }) {
    for (const node of code.all('catch'))
      if (isEmptyBlock(node.last))
        yield flag(node, 'This catch block is empty.', weightOf(code, node.parent?.first));
    for (const call of code.named('call', 'catch')) {
      const [handler] = call.args;
      if (handler?.kind === 'function' && isEmptyBlock(handler.last) && !cleansUp(call.receiver))
        yield flag(handler, 'This handler drops the rejection.', weightOf(code, call.receiver));
    }
    for (const node of code
      .named('binary', '!=')
      .flatMap(({ parent }) => (parent?.kind === 'if' ? parent : []))) {
      const test = node.children[node.split];
      const testsError =
        test?.name === '!=' && test.first?.name === 'err' && test.last?.name === 'nil';
      if (testsError && isEmptyBlock(node.children[node.split + 1]))
        yield flag(node, 'The error is tested, and then dropped.');
    }
    for (const call of code.named('call', MUST_SUCCEED)) {
      const { parent, file } = call;
      if (
        !file.semantics.errorValues ||
        parent?.kind !== 'assign' ||
        parent.targets.at(-1)?.name !== '_'
      )
        continue;
      const { line } = file.locate(parent.start);
      const explained = file
        .all('comment')
        .some(({ start }) => [line, line - 1].includes(file.locate(start).line));
      if (!explained && !cleansUp(call))
        yield flag(
          parent,
          `The error of ${call.name} is discarded.`,
          onlyAdjusts(code, call) || dropsFromSchema(call) ? OPTIONAL : {},
        );
    }
  },
});
