import type { PlanContext, RuleViolation } from '#core';
import type { MarkdownDocument } from '#readers/markdown';
import { catalogOf, isTypedSpecFile, placeholdersIn, specFileOf } from '#readers/specs';
import type { FollowedLink } from './links/follow-links';

function runsSpecCheck({ workspace, project }: PlanContext<object>): boolean {
  return (
    workspace.config.gates['spec-check']?.enabled !== false && project.files.some(isTypedSpecFile)
  );
}

/** Drops the tags and the placeholders that spec-check reports, so that one cause has one finding. */
export function withoutSpecFindings(
  violations: RuleViolation[],
  documents: readonly MarkdownDocument[],
  context: PlanContext<object>,
): RuleViolation[] {
  if (!runsSpecCheck(context)) return violations;
  return violations.filter(({ rule, file, line, column = 1 }) => {
    if (rule.id === 'docs/malformed-tag') return !specFileOf(file);
    const isMarker =
      rule.id === 'docs/approved-with-placeholder' || rule.id === 'docs/stale-marker';
    const document =
      isMarker && isTypedSpecFile(file) && documents.find((each) => each.file === file);
    return (
      !document ||
      !placeholdersIn(document).some(({ start, end }) => {
        const from = document.lines().positionAt(start);
        return from.line === line && from.column <= column && column < from.column + end - start;
      })
    );
  });
}

/** Whether it is a contract's link to its own YAML, where spec-check reports that there is none. */
export function isToMissingCompanion(
  { document, target }: FollowedLink,
  context: PlanContext<object>,
): boolean {
  const companion = target.kind === 'missing' ? specFileOf(target.resolved) : undefined;
  if (companion?.layer !== 'CTR' || companion.extension === 'md') return false;
  const files = catalogOf(context.workspace).byId.get(companion.id) ?? [];
  const isOwn = files.some(({ file }) => file === document.file);
  return isOwn && files.every(({ extension }) => extension === 'md') && runsSpecCheck(context);
}
