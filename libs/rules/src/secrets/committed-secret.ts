import { defineRule, LineIndex, once, type Violation } from '#core';
import type { Role, SourceText } from '#languages';
import { isComposeFile, isEnvFile, type Setting } from '#readers/delivery';
import { inEachLanguage, INFERRED, OPTIONAL, type CodeRule } from '../code-rule';
import type { HoldsSecret } from './mask';
import {
  holdsTranslations,
  isInCapitals,
  isOwnSecret,
  isPlaceholder,
  isSecretName,
  looksChosen,
  looksRandom,
  mayBeSecretName,
} from './names';
import type { TokenScanner } from './tokens';
import { writtenPasswords } from './written-passwords';

export interface CommittedFacts {
  /** Every text file that is not production code. */
  texts: readonly (SourceText & { role: Role })[];
  settings: readonly Setting[];
  scanTokens: TokenScanner;
}

/** Whether the file is a template to copy, or is meant for a developer's own machine. */
export function isSampleFile(path: string): boolean {
  return /(^|[/._-])(examples?|samples?|templates?|stubs?|dist|tests?|e2e|dev|development|local(host)?|ci|docs?|swagger|openapi)([/._-]|$)/i.test(
    path,
  );
}

/** A login such as postgres:postgres shows that a compose file is for a developer's machine. */
function localStacks(settings: readonly Setting[]): Set<string> {
  return new Set(
    settings
      .filter(({ file, value }) => isComposeFile(file) && /:\/\/(\w+):\1@/.test(value))
      .map(({ file }) => file),
  );
}

export const committedSecret: CodeRule<CommittedFacts> = defineRule({
  id: 'readiness/committed-secret',
  severity: 'high',
  summary: 'A file other than production code holds a credential.',
  why: 'It stays in the history of every clone, even after the file is deleted.',
  remedy: 'Rotate it, take it out of the file, and have git ignore files that hold real values.',
  blocks:
    "When it has a vendor's format outside tests, or is a random value under a credential's name " +
    'in an env file. Keys made for tests and examples are listed only on request.',
  examples: () =>
    inEachLanguage({
      any: {
        bad: { '.env': `DB_PASSWORD=${['k3Vq9', 'xT7mB', '2pZ8w', 'R4nY6'].join('')}\n` },
        good: { '.env': 'DB_PASSWORD=${VAULT_DB_PASSWORD}\n' },
      },
      nearMiss: {
        '.env.example': 'DB_PASSWORD=postgres\nDB_URL=postgres://app:app@localhost/app\n',
      },
    }),
  needs: ['scanTokens', 'settings', 'texts'],
  *check({ texts, settings, scanTokens }): Iterable<Violation & HoldsSecret> {
    const reported = new Set<string>();
    const shipped = new Set(
      texts
        .filter(({ path, role }) => role !== 'test' && !isSampleFile(path))
        .map(({ path }) => path),
    );
    for (const { path: file, text, role } of texts) {
      const lines = once(() => new LineIndex(text));
      for (const { what, start, value, certain } of scanTokens(text, file)) {
        if (!certain && !shipped.has(file)) continue;
        const position = lines().positionAt(start);
        reported.add(`${file}:${position.line}`);
        // Tests and manuals often hold a made-up key of the real format.
        const doubtful = role === 'test' || (what === 'a private key' && !shipped.has(file));
        const isMadeUp =
          (doubtful &&
            (what === 'a private key' || !looksRandom(value.replace(/^.*[/_-](?=\w{16})/, '')))) ||
          (!certain && /^\W*examples?\W/.test(lines().lineText(position.line) ?? ''));
        yield {
          file,
          ...lines().rangeOf(start, start + value.length),
          message: `This is ${what}.`,
          secret: value,
          severity: doubtful ? 'medium' : certain ? 'critical' : 'high',
          confidence: certain && !doubtful ? 'verified' : 'inferred',
          ...(isMadeUp && OPTIONAL),
        };
      }
      for (const { name, start, value } of shipped.has(file) ? writtenPasswords(file, text) : []) {
        const range = lines().rangeOf(start, start + value.length);
        if (!reported.has(`${file}:${range.line}`))
          yield {
            file,
            ...range,
            message: `${name} has a value in this file.`,
            secret: value,
            ...INFERRED,
          };
      }
    }
    const local = localStacks(settings);
    for (const { file, line, column, key, keys, value } of settings) {
      if (
        !shipped.has(file) ||
        !(isEnvFile(file) || isInCapitals(key) ? mayBeSecretName(key) : isSecretName(key)) ||
        isPlaceholder(value) ||
        reported.has(`${file}:${line}`)
      )
        continue;
      const isShown = holdsTranslations(file) || keys.some((above) => /^examples?$/.test(above));
      const random = looksRandom(value) && !isShown;
      const chosen = /pass|pwd|secret$/i.test(key) && looksChosen(key, value) && !isShown;
      if (!random && !chosen && !isEnvFile(file)) continue;
      yield {
        file,
        line,
        column,
        message: `${key} has a value in this file.`,
        secret: value,
        ...(!(random && isEnvFile(file) && isSecretName(key)) && { confidence: 'inferred' }),
        ...(!random && !chosen && { severity: 'low', ...(/^[a-z]+$/.test(value) && OPTIONAL) }),
        ...(local.has(file) && isOwnSecret(key) && OPTIONAL),
      };
    }
  },
});
