import { relativePath } from '#core';
import { FRAMEWORKS, type Framework } from '#models';
import type { ProjectCode } from '../facts/project-code';
import { findRoutes } from './find-routes';
import { Reading } from './reading';
import type { ProjectRoutes } from './route';

type Program = Pick<ProjectCode, 'code' | 'wide' | 'isLive' | 'root' | 'packages'>;

export function routesOf(program: Program): ProjectRoutes {
  const { code, wide, isLive, root = '.' } = program;
  const own = new Set(code.files);
  const frameworks = FRAMEWORKS.filter((framework) => isBuiltOn(program, framework));
  const reading = new Reading(wide, frameworks, code.files, root);
  const found = findRoutes(reading);
  return {
    frameworks,
    routes: found.filter(({ node }) => own.has(node.file)),
    allRoutes: found.filter(({ node }) => own.has(node.file) || isLive(node)),
    routeGaps: reading.gaps.filter(({ node }) => own.has(node.file)),
  };
}

function isBuiltOn({ code, wide, root = '.', packages = [] }: Program, framework: Framework): boolean {
  const { module, routeFiles } = framework;
  if (!routeFiles) return wide.uses(module).length > 0;
  if (!code.files.some(({ path }) => routeFiles.test(relativePath(root, path)))) return false;
  const imported = code.files.flatMap(({ imports }) => imports.map((each) => `${each.module}#`));
  return packages.some((name) => framework.packages?.test(name)) || imported.some((name) => module.test(name));
}
