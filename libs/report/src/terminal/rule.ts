import { describeRule, type Example, type RuleInfo } from '#core';
import { indent, labelled, paragraphs, type Colours } from '../style';
import { alignColumns } from '../table';

export function renderRule(rule: RuleInfo, colours: Colours): string[] {
  const example = (title: string, files: Example): string[] => [
    title,
    ...Object.entries(files).flatMap(([path, text]) =>
      indent([colours.dim(path), ...indent(text.trimEnd().split('\n'))]),
    ),
  ];
  return paragraphs([
    [`${colours.bold(rule.id)} ${colours.dim(`(${describeRule(rule)})`)}`, rule.summary],
    [
      ...labelled('Why', rule.why, colours),
      ...labelled('Fix', rule.remedy, colours),
      ...(rule.blocks ? labelled('Blocks', rule.blocks, colours) : []),
    ],
    example(colours.red('Reported'), rule.examples().bad),
    example(colours.green('Accepted'), rule.examples().good),
    [
      rule.neverHidden === undefined
        ? `To accept one finding, put a comment above it: gates-ignore ${rule.id}: <reason>`
        : `This finding cannot be suppressed. ${rule.neverHidden}`,
    ],
  ]);
}

export function renderRuleList(rules: readonly RuleInfo[], colours: Colours): string[] {
  return alignColumns(rules.map((rule) => [rule.id, colours.dim(rule.severity), rule.summary]));
}
