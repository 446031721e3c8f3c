import { anyOf, defineRule } from '#core';
import type { Code } from '#analysis';
import type { Node } from '#languages';
import { CHECKS_PEER, TLS_SWITCHES } from '#models';
import { choiceOf } from './choices';
import { flag, inEachLanguage, INFERRED, OPTIONAL, type CodeRule } from './code-rule';
import { goFile, tsFile } from './examples/snippets';

const SWITCH = new RegExp(`^(${[...TLS_SWITCHES.keys()].join('|')})$`);
const ASKS = anyOf([
  /\b(insecure\w*|unsafe|danger\w*|lax|unverified|untrusted|self ?signed|unauthori[sz]ed)\b/,
  /\b(skip|no|without|disabled?|ignore|allow|accept|strict|verify|validate|check) (\w+ ){0,2}(verif|valid|invalid|cert)/,
  /\b(strict|verify|ignore|skip) (ssl|tls|https)\b|\b(ssl|tls) verif|\b(trust|accept) (any|all)\b/,
]);
/** A comment for a security linter says that the author has weighed it. */
const ACCEPTED = /#nosec|nolint:.*gosec|nosemgrep|lgtm\[|codeql\[|NOSONAR/;

export const tlsUnverified: CodeRule = defineRule({
  id: 'readiness/tls-unverified',
  severity: 'high',
  summary: 'The check of TLS certificates is switched off.',
  why: 'Anyone on the path can then pose as the server, and read or change the traffic.',
  remedy: "Leave the check on, and trust the server's own certificate authority if it is private.",
  blocks:
    'When it is always off. Under a condition about something else, such as whether to use TLS, it warns. A flag or ' +
    'option that asks for it, a setting for development, and a line with "#nosec" are listed only on request.',
  examples: () =>
    inEachLanguage({
      go: {
        bad: goFile('var config = tls.Config{InsecureSkipVerify: true}'),
        good: goFile('var config = tls.Config{RootCAs: authorities}'),
      },
      typescript: {
        bad: tsFile('const ssl = { rejectUnauthorized: false };'),
        good: tsFile('const ssl = { ca: authority };'),
      },
      nearMiss: goFile('var config = tls.Config{InsecureSkipVerify: settings.SkipVerify}'),
    }),
  needs: ['code'],
  *check({ code }) {
    for (const [node, key] of settingsIn(code)) {
      const off = offValues(code, node.last, TLS_SWITCHES.get(key));
      if (off.length === 0 || checksPeer(node)) continue;
      const choices = [
        node,
        ...off.filter((value) => value.scope !== node.scope && value.scope.kind === 'function'),
      ].map((each) => choiceOf(code, each, ASKS));
      const message = `${key} turns the certificate check off.`;
      const doubted = { ...INFERRED, severity: 'medium' } as const;
      if (choices.includes('on request') || isOwnSetting(code, node))
        yield flag(node, message, { ...doubted, ...OPTIONAL });
      else
        yield flag(node, message, {
          ...(choices.includes('sometimes') && doubted),
          ...((isAccepted(node) || (choices.includes('sometimes') && callsOnlyItself(node))) &&
            OPTIONAL),
        });
    }
  },
});

/** Each property or assignment that sets one of the switches. */
function settingsIn(code: Code): [Node, string][] {
  const assigned = [
    ...code
      .named('member', SWITCH)
      .map((target): [Node | undefined, string] => [target, target.name]),
    ...code
      .named('string', SWITCH)
      .map((key): [Node | undefined, string] => [
        key.parent?.kind === 'index' ? key.parent : undefined,
        key.name,
      ]),
  ];
  return [
    ...code
      .named('property', SWITCH)
      .flatMap((node): [Node, string][] =>
        node.parent?.kind === 'object' ? [[node, node.name]] : [],
      ),
    ...assigned.flatMap(([target, key]): [Node, string][] =>
      target?.parent?.kind === 'assign' && target.parent.first === target
        ? [[target.parent, key]]
        : [],
    ),
  ];
}

/** The literals behind a value, where it is a constant or an argument that is always `off`. */
function offValues(code: Code, value: Node | undefined, off: string | undefined): Node[] {
  if (!value) return [];
  const isParameter =
    value.kind === 'name' && code.bindingOf(value)?.declaration.kind === 'parameter';
  const values = isParameter ? code.valuesOf(value) : [code.valueOf(value)];
  const isOff = ({ kind, name, text }: Node): boolean =>
    (kind === 'number' ? text : name) === off && (kind === 'name' || off === '0');
  return values.every(isOff) ? values : [];
}

function checksPeer({ parent, scope }: Node): boolean {
  return (
    parent?.get(CHECKS_PEER) !== undefined ||
    (scope.kind === 'function' &&
      scope.all('assign').some(({ first }) => CHECKS_PEER.test(first?.name ?? '')))
  );
}

/** A field of one of the project's own structs is a default, which its user may change. */
function isOwnSetting(code: Code, node: Node): boolean {
  const owner = node.kind === 'property' ? node.parent : node.first?.first;
  return node.file.semantics.soundTypes && owner !== undefined && code.classOf(owner) !== undefined;
}

/** As a health probe does: the certificate is for a public name, and the traffic never leaves the machine. */
function callsOnlyItself({ scope }: Node): boolean {
  if (scope.kind !== 'function') return false;
  const texts = [...scope.all('string'), ...scope.all('template')];
  const isLocal = ({ name }: Node): boolean =>
    /^(https?:\/\/)?(localhost|127\.0\.0\.1|\[::1\]):/.test(name);
  // Joined to a port, it is the address itself, and no default for one.
  const isAddress = ({ kind, parent }: Node): boolean =>
    kind === 'template' || parent?.name === '+';
  return (
    texts.some((text) => isLocal(text) && isAddress(text)) &&
    !texts.some((text) => /:\/\/./.test(text.name) && !isLocal(text))
  );
}

function isAccepted({ file, start }: Node): boolean {
  const { line } = file.locate(start);
  return file
    .all('comment')
    .some(
      (comment) =>
        ACCEPTED.test(comment.text) && [line, line - 1].includes(file.locate(comment.start).line),
    );
}
