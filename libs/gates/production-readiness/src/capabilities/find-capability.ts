import type { Location } from '#core';
import { Node } from '#languages';
import { FRAMEWORKS, RING } from '#models';
import { placeOf } from '../dimension';
import type { Capability } from '../options';
import type { CapabilityFacts } from '../readiness-facts';
import { HAND_WRITTEN } from './hand-written';
import { PACKAGES } from './packages';

/** The first place where code that runs provides the capability. */
export function findCapability(
  facts: CapabilityFacts,
  capability: Capability,
): Location | undefined {
  const { wide, isLive, frameworks, kind } = facts;
  const finders = [
    // Middleware names its own package, so it counts under any framework: Nest uses Express's.
    ...FRAMEWORKS.map((framework) => {
      const provider = capability === 'ci' ? undefined : framework.provides[capability];
      return typeof provider === 'function' && !frameworks.includes(framework)
        ? undefined
        : provider;
    }),
    PACKAGES[capability],
    facts.options.profile === 'ring' ? RING.provides[capability] : undefined,
    () => HAND_WRITTEN[capability]?.(facts) ?? [],
  ];
  for (const finder of finders) {
    const places = finder instanceof RegExp ? wide.uses(finder) : (finder?.(wide) ?? []);
    const found = places.find(
      (place) => !(place instanceof Node) || kind === 'library' || isLive(place),
    );
    if (found) return placeOf(found);
  }
  return undefined;
}
