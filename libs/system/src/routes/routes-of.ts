import type { ProjectCode } from '../facts/project-code';
import { findRoutes } from './find-routes';
import { FRAMEWORKS } from '#models';
import type { ProjectRoutes } from './route';

export function routesOf({
  code,
  wide,
  isLive,
}: Pick<ProjectCode, 'code' | 'wide' | 'isLive'>): ProjectRoutes {
  const own = new Set(code.files);
  const frameworks = FRAMEWORKS.filter(({ module }) => wide.uses(module).length > 0);
  const found = findRoutes(wide, frameworks);
  return {
    frameworks,
    routes: found.filter(({ node }) => own.has(node.file)),
    allRoutes: found.filter(({ node }) => own.has(node.file) || isLive(node)),
  };
}
