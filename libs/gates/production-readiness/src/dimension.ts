import { isGoFile, type Example, type Location, type Violation } from '#core';
import { locationOf, Node } from '#languages';
import type { Capability, Category } from './options';
import type { ReadinessFacts, ReadinessRule } from './readiness-facts';

/** What a project must have for a dimension to mean something. */
export interface Condition {
  isMet: (facts: ReadinessFacts) => boolean;
  otherwise: string;
  /** Set where the dimension does matter, and there is just nothing here to read. */
  unassessed?: (facts: ReadinessFacts) => boolean;
  /** Said in place of `otherwise` where it is `unassessed`. */
  whyUnassessed?: (facts: ReadinessFacts) => string;
}

export type Evidence = [what: string, where: Node | Location | undefined];

export interface Dimension {
  number: number;
  title: string;
  category: Category;
  applies: Condition;
  /** What was done well. An entry with no place is left out. */
  evidence: (facts: ReadinessFacts) => Evidence[];
  /** What could not be read, and so is not claimed. */
  notes?: (facts: ReadinessFacts) => string[];
  /** What no static check can tell. */
  judgement?: string;
  rules: ReadinessRule[];
}

export function appliesIf(isMet: Condition['isMet'], otherwise: string): Condition {
  return { isMet, otherwise };
}

export const isService = ({ kind }: Pick<ReadinessFacts, 'kind'>): boolean => kind === 'service';
export const isDeployed = ({ kind }: Pick<ReadinessFacts, 'kind'>): boolean =>
  kind === 'service' || kind === 'worker';
export const hasCode = ({ code }: Pick<ReadinessFacts, 'code'>): boolean => code.files.length > 0;
export const hasGo = ({ code }: Pick<ReadinessFacts, 'code'>): boolean =>
  code.files.some(({ path }) => isGoFile(path));

export const CODE = appliesIf(hasCode, 'It has no production code.');
export const SERVICE = appliesIf(isService, 'It serves no HTTP.');
export const DEPLOYED = appliesIf(isDeployed, 'It is not a service or a worker.');
export const ROUTES = appliesIf(({ routes }) => routes.length > 0, 'It declares no routes.');

/** For a dimension whose capability may be in code that could not be read. `unread` gives such a place. */
export function unlessUnread(
  condition: Condition,
  capability: Capability,
  unread: (facts: ReadinessFacts) => Node | undefined,
  reason: string,
): Condition {
  const isUnknown = (facts: ReadinessFacts): boolean =>
    condition.isMet(facts) && !facts.evidenceOf(capability) && unread(facts) !== undefined;
  return {
    isMet: (facts) => condition.isMet(facts) && !isUnknown(facts),
    otherwise: condition.otherwise,
    unassessed: isUnknown,
    whyUnassessed(facts) {
      const node = unread(facts);
      return node ? `${reason} See ${node.file.path}:${locationOf(node).line}.` : reason;
    },
  };
}

export function placeOf(where: Node | Location): Location {
  return where instanceof Node ? locationOf(where) : where;
}

export function topOf(file: string | undefined): Location | undefined {
  return file === undefined ? undefined : { file, line: 1, column: 1 };
}

/** A violation by the project as a whole. A suppression anywhere in its file covers it. */
export function aboutProject(
  { anchor }: Pick<ReadinessFacts, 'anchor'>,
  message: string,
  file = anchor,
): Violation {
  return { file, message, subject: 'project' };
}

/** A check that reports a capability which was not detected. */
export function lacks<Facts extends Pick<ReadinessFacts, 'anchor' | 'evidenceOf'>>(
  capability: Capability,
  when: (facts: NoInfer<Facts>) => boolean,
  message: string,
  /** Where this holds, few owners would act on it, and it is listed only on request. */
  isMinor?: (facts: NoInfer<Facts>) => boolean,
): (facts: Facts) => Violation[] {
  return (facts) =>
    when(facts) && !facts.evidenceOf(capability)
      ? [
          {
            ...aboutProject(facts, message),
            ...(isMinor?.(facts) && { standing: 'optional' as const }),
          },
        ]
      : [];
}

export const RING_CONFIG: Example = {
  '.gates/config.yaml': 'gates:\n  production-readiness:\n    profile: ring\n',
};
