import { defineRule } from '#core';
import { assignmentOf, endOfChain, nameOfFunction, type Node } from '#languages';
import { type Code } from '#analysis';
import { flag, inEachLanguage, INFERRED, type CodeRule } from './code-rule';
import { goFile, goFunc, tsFile } from './examples/snippets';
import { wordsOf } from './secrets/names';

const PASSWORD = /pass(word|wd)|\bpwd\b/i;

function hashes(code: Code): [Node, string][] {
  return [
    ...code
      .callsTo(
        /^crypto\/(md5|sha1|sha256|sha512)#(New|Sum)\d*$|^(md5|sha1)#$|^crypto-js#(MD5|SHA\d+)$/,
      )
      .map((call): [Node, string] => [
        call,
        /md5|sha\d+/i.exec(code.callee(call))?.[0].toLowerCase() ?? '',
      ]),
    ...code
      .callsTo(/^crypto#createHash$/)
      .map((call): [Node, string] => [call, code.stringOf(call.args[0])?.toLowerCase() ?? '']),
  ];
}

/** Whether what goes into the hash is called a password. */
function hashesPassword(call: Node): boolean {
  const hasher = assignmentOf(call)?.first?.name;
  const writes = call.scope
    .all('call')
    .filter(
      ({ receiver, name }) =>
        hasher !== undefined && receiver?.name === hasher && /^(Write|update)$/.test(name),
    );
  return [endOfChain(call), ...writes].some((node) =>
    [...node.all('name'), ...node.all('member')].some(
      ({ name }) =>
        PASSWORD.test(name) && !/token|reset|hash|polic|rule|length|strength|label|url/i.test(name),
    ),
  );
}

export const weakHash: CodeRule = defineRule({
  id: 'readiness/weak-hash',
  severity: 'critical',
  summary: 'A password goes through a fast hash, or a secret through MD5 or SHA-1.',
  why: 'A leaked table of fast hashes gives up most of its passwords within hours.',
  remedy: 'Use Argon2, scrypt or bcrypt for passwords, and SHA-256 or better elsewhere.',
  examples: () =>
    inEachLanguage({
      go: {
        bad: goFunc('digest(password []byte)', 'store(md5.Sum(password))'),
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
  needs: ['code'],
  *check({ code }) {
    for (const [call, algorithm] of hashes(code)) {
      const broken = /^(md5|sha-?1)$/.test(algorithm);
      // A digest may only be a step on the way to a slow hash, or a look-up in a list of breaches.
      const step = call.scope.mentions(/bcrypt|argon|scrypt|pbkdf|pwned|breach/i);
      if (hashesPassword(call) && !step)
        yield flag(
          call,
          `A password is hashed with ${algorithm}.`,
          broken ? {} : { ...INFERRED, severity: 'medium' },
        );
      else if (
        broken &&
        !step &&
        /secret|token|signature|password/i.test(nameOfFunction(call.scope))
      )
        yield flag(call, `${algorithm} protects a secret.`, { ...INFERRED, severity: 'medium' });
    }
  },
});

export const weakCipher: CodeRule = defineRule({
  id: 'readiness/weak-cipher',
  severity: 'medium',
  summary: 'Data is encrypted with DES, RC4 or ECB mode.',
  why: 'These can be broken, or show patterns in the data.',
  remedy: 'Use AES-GCM or ChaCha20-Poly1305.',
  examples: () =>
    inEachLanguage({
      go: {
        bad: goFile('var block, _ = des.NewCipher(key)'),
        good: goFile('var block, _ = aes.NewCipher(key)'),
      },
      typescript: {
        bad: tsFile("crypto.createCipheriv('aes-128-ecb', key, null);"),
        good: tsFile("crypto.createCipheriv('aes-256-gcm', key, iv);"),
      },
      nearMiss: tsFile("crypto.createDecipheriv('des-ede3', oldKey, null);"),
    }),
  needs: ['code'],
  check: ({ code }) =>
    [
      ...code.callsTo(/^crypto\/(des|rc4)#New|^crypto#createCipher$/),
      ...code
        .callsTo(/^crypto#createCipheriv$/)
        .filter((call) => /^(des|rc[24]|bf)|ecb/i.test(code.stringOf(call.args[0]) ?? '')),
    ].map((call) => flag(call, 'This cipher is obsolete.')),
});

export const predictableToken: CodeRule = defineRule({
  id: 'readiness/predictable-token',
  severity: 'high',
  confidence: 'inferred',
  summary: 'A token or key comes from a generator that is not cryptographic.',
  why: 'Its next values can be worked out from a few earlier ones.',
  remedy: 'Use crypto/rand in Go, and crypto.randomBytes or randomUUID in Node.js.',
  examples: () =>
    inEachLanguage({
      go: {
        bad: goFunc('newToken() int', 'return rand.Int()'),
        good: goFunc('newToken() string', 'return secureText(32)'),
      },
      typescript: {
        bad: tsFile('const resetToken = Math.random().toString(36);'),
        good: tsFile('const resetToken = crypto.randomUUID();'),
      },
      nearMiss: tsFile('const jitter = Math.random() * 100;'),
    }),
  needs: ['code'],
  *check({ code }) {
    for (const call of code.callsTo(/^Math\.random$|^math\/rand(\/v2)?#(Int|Uint|Read|Float)/)) {
      const names = [call.within('assign')?.first?.name ?? '', nameOfFunction(call.scope)];
      const name = names.find((each) =>
        /\b(token|secret|password|otp|nonce|salt|api key|session id)$/.test(wordsOf(each)),
      );
      if (name) yield flag(call, `${name} can be predicted.`);
    }
  },
});
