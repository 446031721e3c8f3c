import type { Tree } from '@nx/devkit';
import { GatesError, type Severity } from '#core';
import { CUSTOM_RULES_FOLDER, customRuleId } from '#gates/production-readiness';
import { formatWritten } from '../format-written';
import { ruleSource, testSource } from './templates';

export interface RuleOptions {
  name: string;
  dimension?: number;
  severity?: Severity;
}

const LINTING = 31;

export default async function ruleGenerator(
  tree: Tree,
  { name, dimension = LINTING, severity = 'medium' }: RuleOptions,
): Promise<() => void> {
  const refuse = (cause: string, remedy: string): GatesError =>
    new GatesError(`${cause} ${remedy}`, remedy);
  if (!/^[a-z\d]+(-[a-z\d]+)*$/.test(name))
    throw refuse(
      `"${name}" cannot be the name of a rule.`,
      'Use lower case and dashes, as in no-moment.',
    );
  if (!Number.isInteger(dimension) || dimension < 1 || dimension > 44)
    throw refuse(`There is no dimension ${dimension}.`, 'Give a number from 1 to 44.');

  const [rule, test] = [
    `${CUSTOM_RULES_FOLDER}/${name}.cjs`,
    `${CUSTOM_RULES_FOLDER}/${name}.test.mjs`,
  ];
  if (!tree.exists(rule)) tree.write(rule, ruleSource(dimension, severity));
  if (!tree.exists(test)) tree.write(test, testSource(name, customRuleId(name)));
  await formatWritten(tree);

  return () => {
    console.log(
      `\nWrite ${customRuleId(name)} and its examples in ${rule}. Then test it:\n\n  node --test ${test}\n`,
    );
  };
}
