import { anyWord, type Violation } from '#core';
import { OPTIONAL } from '#rules';
import type { ReadinessFacts } from '../readiness-facts';

const SHOWS_USE = anyWord('_?examples? samples? quick-?starts? playgrounds?');
/** A project called "demo" or "templates" may well be deployed, unlike those in a folder of them. */
const SAMPLE = new RegExp(`(^|/)(${SHOWS_USE}(/|$)|(demos?|starters|templates)/)`);

/** Nobody deploys a sample, so what it lacks and how its image is built are listed only on request. */
export function unlessSample<Found extends Violation>(
  violation: Found,
  { project, dockerfiles }: Pick<ReadinessFacts, 'dockerfiles' | 'project'>,
): Found {
  const isOfDelivery =
    violation.subject === 'project' ||
    (dockerfiles.some(({ path }) => path === violation.file) && !('secret' in violation));
  return isOfDelivery && SAMPLE.test(project.root) ? { ...violation, ...OPTIONAL } : violation;
}
