import { defineRule } from '#core';
import { flag, inEachLanguage, type CodeRule } from '../code-rule';
import { goFile, tsFile } from '../examples/snippets';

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
