import type { Example, Location, Violation } from '#core';
import { locationOf, Node } from '#readers/code';
import type { CodeRule } from '#rules';
import type { Facts } from './facts';
import type { Capability, Category } from './options';

export interface ReadinessRule extends CodeRule<Facts> {
  /** A violation rules out "Production Ready", as a critical one does. */
  hardGate?: boolean;
  /** It demands one vendor's libraries or layout, so it runs only under `profile: ring`. */
  ring?: boolean;
  /** The capability that it asks for. It does not run when the config says who provides that. */
  asksFor?: Capability;
}

/** What a project must have for a dimension to mean something. */
export interface Need {
  isMet: (facts: Facts) => boolean;
  otherwise: string;
  /** Set where the dimension does matter, and there is just nothing here to read. */
  unassessed?: (facts: Facts) => boolean;
}

export type Evidence = [what: string, where: Node | Location | undefined];

export interface Dimension {
  number: number;
  title: string;
  category: Category;
  needs: Need;
  /** What was done well. An entry with no place is left out. */
  evidence: (facts: Facts) => Evidence[];
  /** What no static check can tell. */
  judgement?: string;
  rules: ReadinessRule[];
}

export function need(isMet: Need['isMet'], otherwise: string): Need {
  return { isMet, otherwise };
}

export const isService = ({ kind }: Facts): boolean => kind === 'service';
export const isDeployed = ({ kind }: Facts): boolean => kind === 'service' || kind === 'worker';
export const hasCode = ({ code }: Facts): boolean => code.files.length > 0;
export const hasGo = ({ code }: Facts): boolean => code.files.some(({ isGo }) => isGo);

export const CODE = need(hasCode, 'It has no production code.');
export const SERVICE = need(isService, 'It serves no HTTP.');
export const DEPLOYED = need(isDeployed, 'It is not a service or a worker.');
export const ROUTES = need(({ routes }) => routes.length > 0, 'It declares no routes.');

export function placeOf(where: Node | Location): Location {
  return where instanceof Node ? locationOf(where) : where;
}

export function topOf(file: string | undefined): Location | undefined {
  return file === undefined ? undefined : { file, line: 1, column: 1 };
}

/** A violation by the project as a whole. A suppression anywhere in its file covers it. */
export function aboutProject({ anchor }: Facts, message: string, file = anchor): Violation {
  return { file, message, subject: 'project' };
}

/** The part of a rule that reports a capability which was not detected. */
export function asksFor(
  capability: Capability,
  when: (facts: Facts) => boolean,
  message: string,
): Pick<ReadinessRule, 'asksFor' | 'confidence' | 'check'> {
  return {
    asksFor: capability,
    confidence: 'inferred',
    check: (facts) =>
      when(facts) && !facts.evidenceOf(capability) ? [aboutProject(facts, message)] : [],
  };
}

export const RING_CONFIG: Example = {
  '.gates/config.yaml': 'gates:\n  production-readiness:\n    profile: ring\n',
};
