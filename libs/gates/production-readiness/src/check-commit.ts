import { checkRules, type GateContext, type GateOutcome } from '#core';
import { Code } from '#analysis';
import { notesOnSyntax, parseFiles } from '#languages';
import {
  committedSecret,
  hardcodedSecret,
  isProductionCode,
  loadTokenScanner,
  maskViolations,
  readTexts,
  settingsIn,
  type CodeRule,
} from '#rules';
import type { ReadinessOptions } from './options';

/** The part that runs on each commit: secrets, in the staged files alone. */
export async function checkCommit({
  workspace: { snapshot },
  project,
  files,
  options,
}: GateContext<ReadinessOptions>): Promise<GateOutcome> {
  if (files.length === 0) return { violations: [], skipped: 'No staged file can hold a secret.' };
  const notes: string[] = [];
  const texts = await readTexts(snapshot, project.root, files, notes);
  const others = texts.filter((text) => !isProductionCode(text));
  const [parsed, settings, scanTokens] = await Promise.all([
    parseFiles(texts.filter(isProductionCode)),
    settingsIn(others),
    loadTokenScanner(texts),
  ]);
  const facts = { code: Code.of(parsed), texts: others, settings, scanTokens };

  const rules: CodeRule<typeof facts>[] = [hardcodedSecret, committedSecret];
  // The other rules are slow to load, and matter only to a comment that names one.
  const hasComments = texts.some(({ text }) => text.includes('gates-ignore'));
  const all = hasComments ? await (await import('./rules.js')).rulesIn(snapshot) : [];
  return {
    ...(await maskViolations(await checkRules(rules, facts), [], texts)),
    notes: [...notes, ...notesOnSyntax(parsed)],
    demandsAll: options.profile === 'ring',
    rulesNotRun: all.map(({ id }) => id).filter((id) => !rules.some((rule) => rule.id === id)),
  };
}
