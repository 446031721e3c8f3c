import { listSome, unique } from '#core';
import { labelOf } from '#readers/contracts';
import { sectionsOf, textOf, type SpecDocument, type SpecIndex } from '#readers/specs';
import { statedApiOf } from './stated-api';

export interface ContractNeed {
  requirement: SpecDocument;
  needed: boolean;
  why: string;
  /** The contracts that tag it. */
  contracts: string[];
}

/** Their form is set by convention, so no contract is needed to agree on it. */
const STANDARD =
  /\/(?:metrics|healthz?|readyz?|livez?|readiness|liveness|docs|openapi\.(?:json|ya?ml))$/;
const CHANNELS = /\bwebhooks?\b|\bSSE\b|server-sent events|\bwebsockets?\b|\bA2A\b|\bgRPC\b/gi;
const INTERNAL = /\binternal(?:[ -]only| use only| interface)\b/i;

/** Whether each REQ states an interface that another party depends on. */
export function contractNeeds({ documents }: SpecIndex): ContractNeed[] {
  const contracts = documents.filter(({ layer }) => layer === 'CTR');
  return documents
    .filter(({ layer }) => layer === 'REQ')
    .map((requirement) => ({
      requirement,
      ...judge(requirement),
      contracts: contracts
        .filter(({ tags }) =>
          tags.some(({ name, target }) => name === 'req' && target?.document === requirement.id),
        )
        .map(({ id }) => id),
    }));
}

function judge(requirement: SpecDocument): Pick<ContractNeed, 'needed' | 'why'> {
  if (requirement.stage === 'retired')
    return { needed: false, why: `It is ${requirement.status ?? ''}.` };
  const text = sectionsOf(requirement, 'interface').map(textOf).join('\n');
  const { operations } = statedApiOf(requirement);
  const own = operations.filter(({ path }) => !STANDARD.test(path) || path.includes('{'));
  const [internal] = INTERNAL.exec(text) ?? [];
  const channels = unique(text.match(CHANNELS) ?? []);
  if (internal) return { needed: false, why: `Its interface says "${internal}".` };
  if (own.length > 0) return { needed: true, why: `It states ${listSome(own.map(labelOf))}.` };
  if (channels.length > 0)
    return { needed: true, why: `Its interface speaks of ${listSome(channels)}.` };
  const standard = listSome(operations.map(labelOf));
  return {
    needed: false,
    why: standard ? `It has only the standard ${standard}.` : 'It states no endpoint.',
  };
}
