import { type Location, type Project } from '#core';
import type { ProjectCode } from '#system/facts';
import { findCapability } from '../capabilities/find-capability';
import type { Capability } from '../options';
import type { CapabilityFacts, ReadinessFacts } from '../readiness-facts';
import { anchorOf } from './anchor';
import { detectKind } from './kind';

/** What sort of project it is, where it starts, and what it is able to do. */
export function describeService(
  facts: ProjectCode & Omit<CapabilityFacts, 'kind'>,
  { root }: Project,
  judged: readonly string[],
): Pick<ReadinessFacts, 'kind' | 'anchor' | 'evidenceOf'> {
  const { kind, start } = detectKind(facts);
  const evidence = new Map<Capability, Location | undefined>();
  return {
    kind,
    anchor: anchorOf(
      facts,
      root,
      judged,
      start,
      facts.frameworks.some(({ routeFiles }) => routeFiles),
    ),
    evidenceOf(capability) {
      if (!evidence.has(capability))
        evidence.set(capability, findCapability({ ...facts, kind }, capability));
      return evidence.get(capability);
    },
  };
}
