import { mentionsOf, Tracer, type Code, type Flow, type Keys } from '#analysis';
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

const SLOW_HASH = /bcrypt|argon|scrypt|pbkdf/;

/** A digest may only be a step on the way to a slow hash, or a look-up in a list of breaches. */
const GOES_FURTHER = new RegExp(`${SLOW_HASH.source}|pwned|breach`, 'i');

function algorithmOf(code: Code, call: Node): string {
  const [given, ...others] = call.args[0] ? code.valuesOf(call.args[0]) : [];
  const named =
    /md5|sha\d+/i.exec(code.foreignOrigin(call.first))?.[0] ??
    (others.length === 0 ? code.stringOf(given) : undefined);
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

const HASHES_PASSWORDS = /(hash|digest)\w*pass(word|wd)|pass(word|wd)(hash|digest)/i;

/** Whether the digest is stored in, or compared with, a field for a password. */
function isKept(call: Node, { steps }: Flow): boolean {
  const isField = (node: Node | undefined): boolean =>
    node !== undefined && node.kind !== 'name' && /pass(word|wd)/i.test(node.name);
  return [call, ...steps.filter(({ does }) => does === 'passed').map(({ node }) => node)].some(
    (use) => {
      const holder = use.within('property') ?? use.within('assign');
      const comparison = endOfChain(use).parent;
      return (
        isField(holder?.kind === 'assign' ? holder.first : holder) ||
        (/^[!=]==?$/.test(comparison?.name ?? '') && comparison?.children.some(isField) === true)
      );
    },
  );
}

/** A project that has a slow hash for its passwords derives other fields from them only as a protocol demands. */
function servesProtocol(code: Code, call: Node): boolean {
  const holder = call.within('property') ?? call.within('assign')?.first;
  return (
    holder !== undefined &&
    /^(member|property)$/.test(holder.kind) &&
    !/pass|pwd|hash|digest|credential|secret/i.test(holder.name) &&
    code.files.some(({ imports }) => imports.some(({ module }) => SLOW_HASH.test(module)))
  );
}

export const weakHash: CodeRule<RequestFacts> = defineRule({
  id: 'readiness/weak-hash',
  severity: 'critical',
  summary: 'A password goes through a fast hash, or a secret through MD5 or SHA-1.',
  why: 'A leaked table of fast hashes gives up most of its passwords within hours.',
  remedy: 'Use Argon2, scrypt or bcrypt for passwords, and SHA-256 or better elsewhere.',
  blocks:
    'Where MD5 or SHA-1 gets a password that a client sent, or that is then stored. Other cases ' +
    'warn, such as a token that is derived from it in a project that has a slow hash.',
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
    const tracerOf = (nameAt: (node: Node, keys: Keys) => string | undefined): Tracer =>
      new Tracer(
        wide,
        madeOf(wide, requests, (node, keys) =>
          isPassword(nameAt(node, keys) ?? '') ? { kind: 'password', name: '' } : undefined,
        ),
      );
    const tracers = [
      tracerOf((node, keys) => requests.inputAt(node, keys)?.name),
      tracerOf((node) =>
        node.kind === 'name'
          ? wide.bindingOf(node)?.keys.at(-1)
          : node.kind === 'member'
            ? node.name
            : undefined,
      ),
      tracerOf(({ kind, name }) => (kind === 'name' ? name : undefined)),
    ];
    for (const call of code.callsTo(FAST_HASHES)) {
      const algorithm = algorithmOf(wide, call);
      const isBroken = /^(md5|sha-?1)$/.test(algorithm);
      const inputs = inputsOf(wide, call);
      const [sent, field, named] = tracers.map((tracer) =>
        inputs
          .flatMap((value) => tracer.flowsInto({ value, keys: [] }))
          .find((flow) => !isOnlyAStep(wide, call, flow)),
      );
      const purpose =
        call.scope.scope.kind === 'file' && !isOnlyAStep(wide, call, { steps: [] })
          ? nameOfFunction(call.scope)
          : '';
      // A password in the settings is another service's, whose protocol chooses the hash.
      const isOurs =
        sent !== undefined ||
        HASHES_PASSWORDS.test(purpose) ||
        (field !== undefined && isKept(call, field));
      const doubted = { ...INFERRED, severity: 'medium' } as const;
      const isUncalled =
        (field ?? named)?.steps[0]?.node.scope === call.scope &&
        wide.callersOf(call.scope).length === 0;
      if (isOurs || field || named)
        yield flag(
          call,
          `A password is hashed with ${algorithm}.`,
          isOurs && isBroken && !servesProtocol(wide, call)
            ? {}
            : { ...doubted, ...(!isOurs && !isUncalled && OPTIONAL) },
        );
      else if (isBroken && /secret|token|signature|password/i.test(purpose))
        yield flag(call, `${algorithm} protects a secret.`, { ...doubted, ...OPTIONAL });
    }
  },
});
