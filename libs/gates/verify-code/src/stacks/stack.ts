import type { ProjectFacts, Step } from '#toolchain';
import type { CheckName } from '../checks';

/** The steps of a check, or the reason why there are none. */
export type DefaultPlan = Step[] | string;

/** What each check runs for a language when the project says nothing. */
export interface Stack {
  owns: (file: string) => boolean;
  checks: Partial<Record<CheckName, (facts: ProjectFacts) => DefaultPlan | Promise<DefaultPlan>>>;
}
