import { asRecord, joinPath, type ProjectContext } from '#core';
import { readJsonObject } from '#readers/build-files';
import { Code } from '#analysis';
import { createModuleResolver, notesOnSyntax, parseFiles } from '#languages';
import { isProductionCode, type ProjectText } from '#rules';
import { importedLibraries } from './libraries';
import { livenessIn } from './liveness';
import { moduleMapOf } from './module-map';
import type { ProjectCode } from './project-code';

export async function readProjectCode(
  plan: ProjectContext,
  texts: readonly ProjectText[],
): Promise<ProjectCode> {
  const { snapshot } = plan.workspace;
  const { root, files, focus = files } = plan.project;
  const [own, modules, projectJson, packageJson] = await Promise.all([
    parseFiles(texts.filter(isProductionCode)),
    moduleMapOf(plan),
    readJsonObject(snapshot, joinPath(root, 'project.json')),
    readJsonObject(snapshot, joinPath(root, 'package.json')),
  ]);
  const resolve = createModuleResolver(modules);
  const declared = projectJson?.projectType;
  const libraries =
    declared === 'library' ? [] : await importedLibraries(snapshot, own, focus, resolve);
  const wide = Code.of([...own, ...libraries], resolve);
  const isLive = livenessIn(wide, new Set(own));
  const packages = Object.keys({
    ...asRecord(packageJson?.dependencies),
    ...asRecord(packageJson?.devDependencies),
  });
  const notes = notesOnSyntax(own);
  return { code: wide.narrowedTo(own), wide, isLive, declared, root, packages, resolve, notes };
}
