import type { Node } from '#languages';
import { changesState, guardsIn, isGuard } from '#system/routes';
import type { CapabilityFacts } from '../readiness-facts';
import { answers } from './responses';
import { installed } from './routing';

type Facts = Pick<CapabilityFacts, 'allRoutes' | 'wide'>;

/** The project's own guards, and the places where it turns a caller away. */
export function authentication(facts: Facts): Node[] {
  const guards = guardsIn(facts.wide);
  const guard = installed(facts).find((node) => isGuard(guards.of(node)));
  if (guard) return [guard];
  const checking = facts.allRoutes.find(
    ({ handler }) => handler && isGuard(guards.ofHandler(handler)),
  );
  return checking
    ? [checking.node]
    : answers(
        facts.wide,
        /^401$/,
        /^(StatusUnauthorized|ErrUnauthorized|UNAUTHORIZED|UnauthorizedException)$/,
      );
}

/** Middleware that cannot be read, and stands before a route that changes data, or may. */
export function unreadMiddleware({ wide, allRoutes }: Facts): Node | undefined {
  const changing = allRoutes.filter(changesState);
  const guards = guardsIn(wide);
  return installed({ wide, allRoutes: changing }).find((node) => guards.of(node) === 'unknown');
}
