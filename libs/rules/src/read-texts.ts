import {
  anyWord,
  GatesError,
  inReadBatches,
  LIMITS,
  readText,
  type Project,
  type Snapshot,
} from '#core';
import {
  isBuiltOnlyForTests,
  isCodeFile,
  looksGenerated,
  roleInProject,
  saysGenerated,
  type Role,
  type SourceText,
} from '#languages';
import {
  isComposeFile,
  isEnvFile,
  isSettingsFile,
  readSettings,
  type Setting,
} from '#readers/delivery';

export interface ProjectText extends SourceText {
  role: Role;
}

/** Reads files, less the vendored ones. Code that cannot be read is an error; others are noted. */
export async function readTexts(
  snapshot: Snapshot,
  root: Project['root'],
  files: readonly string[],
  notes: string[],
): Promise<ProjectText[]> {
  async function read(path: string): Promise<ProjectText[]> {
    const byPath = roleInProject(root, path);
    if (byPath === 'vendored') return [];
    try {
      const text = await readText(snapshot, path);
      const code = isCodeFile(path);
      // Nobody writes a script of this size by hand.
      const isBundle = /\.[cm]?js$/.test(path) && text.length > LIMITS.codeCharacters;
      const role =
        code && (isBundle || looksGenerated(text))
          ? 'generated'
          : code && isBuiltOnlyForTests(text)
            ? 'test'
            : byPath;
      if (byPath === 'production' && role === 'generated' && !saysGenerated(text))
        notes.push(`Not judged as code, since its long lines look minified: ${path}`);
      return [{ path, text, role }];
    } catch (error) {
      if (!(error instanceof GatesError) || (isCodeFile(path) && byPath === 'production'))
        throw error;
      notes.push(`Not searched for secrets: ${error.message}`);
      return [];
    }
  }
  const texts: ProjectText[] = [];
  for (const batch of inReadBatches(files))
    texts.push(...(await Promise.all(batch.map(read))).flat());
  return texts;
}

export function isProductionCode({ path, role }: ProjectText): boolean {
  return role === 'production' && isCodeFile(path);
}

const SECRET_KEY = anyWord(`pass(?:word|wd|phrase)? pwd secret token
  (?:api|access|secret|private|sign(?:ing)?|encryption|master|jwt|hmac|auth|license|session|cookie)[_-]?key
  pepper`);
const LONG_VALUE = new RegExp(
  String.raw`${SECRET_KEY}["']?(?:\s{0,9}[:=] {0,9}|\s{1,40}value: )["']?(?:[^\s"']{16}|(?=[^\s"']{0,15}\d)[^\s"']{8})`,
  'i',
);

/** YAML is slow to parse, so a file that cannot hold a secret's value is passed over. */
export async function settingsIn(texts: readonly ProjectText[]): Promise<Setting[]> {
  const wanted = texts.filter(
    ({ path, text }) =>
      isSettingsFile(path) && (isEnvFile(path) || isComposeFile(path) || LONG_VALUE.test(text)),
  );
  return (await Promise.all(wanted.map(({ path, text }) => readSettings(path, text)))).flat();
}
