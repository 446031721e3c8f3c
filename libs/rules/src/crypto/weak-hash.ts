import { mentionsOf, Tracer, type Code, type Flow, type Keys, type Source } from '#analysis';
import { defineRule } from '#core';
import { assignmentOf, endOfChain, nameOfFunction, type Node } from '#languages';
import { FAST_HASHES } from '#models';
import { flag, inEachLanguage, INFERRED, OPTIONAL, type CodeRule } from '../code-rule';
import { goFunc, tsFile } from '../examples/snippets';
import { madeOf } from '../inputs/origin-flow';
import { requestsOf, type RequestFacts } from '../inputs/requests';

const isPassword = (name: string): boolean =>
  /pass(word|wd)|\bpwd\b/i.test(name) &&
  !/token|reset|hash|polic|rule|length|strength|label|url|salt/i.test(name);

/** A digest may only be a step on the way to a slow hash, or a look-up in a list of breaches. */
const GOES_FURTHER = /bcrypt|argon|scrypt|pbkdf|pwned|breach/i;

function algorithmOf(code: Code, call: Node): string {
  const named =
    /md5|sha\d+/i.exec(code.foreignOrigin(call.first))?.[0] ?? code.stringOf(call.args[0]);
  return named?.toLowerCase() ?? '';
}

/** What goes into a hash: its arguments, and what is written to it later. */
function inputsOf(code: Code, call: Node): Node[] {
  const holder = assignmentOf(call)?.first;
  const binding = holder && code.bindingOf(holder);
  const uses = [call, ...(binding ? mentionsOf(binding) : [])].flatMap((use) =>
    use.parent?.kind === 'call' && use.parent.args[0] === use && use !== call
      ? use.parent
      : endOfChain(use).all('call'),
  );
  return uses
    .filter((use) => use === call || /^(Write(String)?|Fprintf?|update)$/.test(use.name))
    .flatMap(({ args }) => args);
}

function isOnlyAStep(code: Code, call: Node, { steps }: Pick<Flow, 'steps'>): boolean {
  const scopes = new Set([
    call.scope,
    ...steps
      .filter(({ does }) => does === 'passed')
      .slice(-1)
      .map(({ node }) => node.scope),
  ]);
  return [...scopes].some((scope) =>
    [
      nameOfFunction(scope),
      ...scope.all('call').map((each) => code.foreignOrigin(each.first) || each.name),
      ...scope.all('string').map(({ name }) => name),
    ].some((text) => GOES_FURTHER.test(text)),
  );
}

export const weakHash: CodeRule<RequestFacts> = defineRule({
  id: 'readiness/weak-hash',
  severity: 'critical',
  summary: 'A password goes through a fast hash, or a secret through MD5 or SHA-1.',
  why: 'A leaked table of fast hashes gives up most of its passwords within hours.',
  remedy: 'Use Argon2, scrypt or bcrypt for passwords, and SHA-256 or better elsewhere.',
  blocks: 'Where a password is known by its field or its function, and the hash is MD5 or SHA-1.',
  examples: () =>
    inEachLanguage({
      go: {
        bad: goFunc('hashPassword(password []byte)', 'store(md5.Sum(password))'),
        good: goFunc('digest(password []byte)', 'store(bcrypt.GenerateFromPassword(password, 12))'),
      },
      typescript: {
        bad: tsFile(
          "export const digest = (password) => crypto.createHash('sha1').update(password).digest();",
        ),
        good: tsFile('export const digest = (password) => bcrypt.hash(password, 12);'),
      },
      nearMiss: tsFile(
        "export const etag = (body) => crypto.createHash('md5').update(body).digest('hex');",
      ),
    }),
  needs: ['allRoutes', 'code', 'wide'],
  *check(facts) {
    const { code, wide } = facts;
    const requests = requestsOf(facts);
    const password: Source = { kind: 'password', name: '' };
    function byField(node: Node, keys: Keys): Source | undefined {
      const name = requests.inputAt(node, keys)?.name ?? (node.kind === 'member' ? node.name : '');
      const taken = node.kind === 'name' ? wide.bindingOf(node)?.keys.at(-1) : undefined;
      return isPassword(taken ?? name) ? password : undefined;
    }
    const tracers = [
      byField,
      ({ kind, name }: Node) => (kind === 'name' && isPassword(name) ? password : undefined),
    ].map((sourceAt) => new Tracer(wide, madeOf(wide, requests, sourceAt)));
    for (const call of code.callsTo(FAST_HASHES)) {
      const algorithm = algorithmOf(wide, call);
      const isBroken = /^(md5|sha-?1)$/.test(algorithm);
      const inputs = inputsOf(wide, call);
      const [proven, named] = tracers.map((tracer) =>
        inputs
          .flatMap((value) => tracer.flowsInto({ value, keys: [] }))
          .find((flow) => flow.source && !isOnlyAStep(wide, call, flow)),
      );
      const purpose = nameOfFunction(call.scope);
      const isItsJob =
        /(hash|digest|encrypt|encode)\w*pass(word|wd)|pass(word|wd)(hash|digest)/i.test(purpose) &&
        call.scope.scope.kind === 'file';
      const isSure =
        isBroken && (proven !== undefined || (isItsJob && !isOnlyAStep(wide, call, { steps: [] })));
      if (isSure || proven || named)
        yield flag(
          call,
          `A password is hashed with ${algorithm}.`,
          isSure ? {} : { ...INFERRED, severity: 'medium' },
        );
      else if (
        isBroken &&
        /secret|token|signature|password/i.test(purpose) &&
        !isOnlyAStep(wide, call, { steps: [] })
      )
        yield flag(call, `${algorithm} protects a secret.`, {
          ...INFERRED,
          ...OPTIONAL,
          severity: 'medium',
        });
    }
  },
});
