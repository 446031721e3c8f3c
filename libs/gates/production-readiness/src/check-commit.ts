import type { GateContext, GateOutcome } from '#core';
import { Code, parseFiles } from '#readers/code';
import { committedSecret, hardcodedSecret, loadTokenScanner } from '#rules';
import { maskViolations } from './mask-violations';
import type { ReadinessOptions } from './options';
import { isProductionCode, readTexts, settingsIn } from './project/read-texts';
import { FAMILY, rulesIn } from './rules';

/** The part that runs on each commit: secrets, in the staged files alone. */
export async function checkCommit({
  workspace: { snapshot },
  project,
  files,
}: GateContext<ReadinessOptions>): Promise<GateOutcome> {
  if (files.length === 0) return { violations: [], skipped: 'No staged file can hold a secret.' };
  const notes: string[] = [];
  const [texts, scanTokens, rules] = await Promise.all([
    readTexts(snapshot, project.root, files, notes),
    loadTokenScanner(),
    rulesIn(snapshot),
  ]);
  const others = texts.filter((text) => !isProductionCode(text));
  const [parsed, settings] = await Promise.all([
    parseFiles(texts.filter(isProductionCode)),
    settingsIn(others),
  ]);
  const facts = { code: Code.of(parsed), texts: others, settings, scanTokens };

  const checks = new Map(
    [hardcodedSecret, committedSecret].map(({ name, check }) => [`${FAMILY}/${name}`, check]),
  );
  const found = rules.flatMap((rule) =>
    Array.from(checks.get(rule.id)?.(facts) ?? [], (violation) => ({ ...violation, rule })),
  );
  return {
    ...(await maskViolations(found, [], texts)),
    notes,
    rulesNotRun: rules.map(({ id }) => id).filter((id) => !checks.has(id)),
  };
}
