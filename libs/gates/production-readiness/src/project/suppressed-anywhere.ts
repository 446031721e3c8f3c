import { findSuppressions, isNamed, once, type RuleViolation } from '#core';
import type { SourceText } from '#languages';

/**
 * Moves a violation by the whole project to a file whose comment suppresses its rule. The comment
 * then keeps working when another file comes to stand for the project.
 */
export function placeBySuppression(
  texts: readonly SourceText[],
): <Found extends RuleViolation>(violation: Found) => Found {
  const comments = once(() =>
    texts.flatMap(({ path, text }) =>
      findSuppressions(path, text).map(({ names }) => ({ path, names })),
    ),
  );
  return (violation) => {
    const { rule, subject, line, file } = violation;
    if (subject !== 'project' || line !== undefined) return violation;
    const files = comments().flatMap(({ path, names }) =>
      names.some((name) => isNamed(rule, name)) ? path : [],
    );
    return files.includes(file) ? violation : { ...violation, file: files[0] ?? file };
  };
}
