import { LICENSES } from '../inputs';
import type { ReadinessFacts } from '../readiness-facts';

export const DISTRIBUTION = ['ciCommands', 'dockerfiles', 'inherited'] as const;
export type DistributionFacts = Pick<ReadinessFacts, (typeof DISTRIBUTION)[number]>;

const PUBLISHES =
  /^docker\/(build-push|bake)-action|^goreleaser|action-gh-release|^gh release (create|upload)|^(docker|podman) (.* )?(--)?push\b/;
/** A private registry or a deployment shows that its authors run it. */
const DEPLOYS =
  /amazon-ec[rs]|\.dkr\.ecr\.|^aws ec[rs] |\.azurecr\.io|-docker\.pkg\.dev|deploy-cloudrun|k8s-deploy|^kubectl (apply|set|rollout)|^helm upgrade/;

/**
 * Whether it is released for others to run: it has a license, and is published or built for several
 * platforms. Those who install it then choose its user, its proxy and its monitoring.
 */
export function isDistributed({ ciCommands, dockerfiles, inherited }: DistributionFacts): boolean {
  if (inherited(LICENSES) === undefined) return false;
  const steps = ciCommands().map(({ words }) => words.join(' '));
  const isPortable = dockerfiles
    .flatMap(({ stages }) => stages.flatMap(({ instructions }) => instructions))
    .some(({ keyword, text }) => keyword === 'ARG' && /\bTARGET(OS|ARCH|PLATFORM)\b/.test(text));
  return (
    (isPortable || steps.some((step) => PUBLISHES.test(step))) &&
    !steps.some((step) => DEPLOYS.test(step))
  );
}
