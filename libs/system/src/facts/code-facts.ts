import { asGlob, defineSharedFact, joinPath } from '#core';
import { tsconfigBases, tsconfigsOver } from '#readers/build-files';
import { isCodeFile } from '#languages';
import type { ProjectText } from '#rules';
import type { ProjectRoutes } from '../routes/route';
import type { RunsOnServer } from '../sides/sides-of';
import { goModulesAround, importedGoFolders } from './go-imports';
import type { ProjectCode } from './project-code';

const CODE_EXTENSIONS = 'go,ts,tsx,mts,cts,js,jsx,mjs,cjs';

export interface CodeTexts {
  /** Of every role but vendored. */
  texts: ProjectText[];
  /** What could not be read. */
  notes: string[];
}

/** The project's Go, TypeScript and JavaScript, each file with its role. */
export const codeTexts = defineSharedFact<CodeTexts>({
  reads: () => ({ projectFiles: [`**/*.{${CODE_EXTENSIONS}}`] }),
  async compute({ workspace, project: { root, files, focus = files } }) {
    const { readTexts } = await import('#rules');
    const notes: string[] = [];
    const texts = await readTexts(workspace.snapshot, root, focus.filter(isCodeFile), notes);
    return { texts, notes };
  },
});

/** Its production code, parsed, with names that resolve into the libraries that it imports. */
export const projectCode = defineSharedFact<ProjectCode>({
  needs: [codeTexts],
  async reads(plan) {
    const [modules, folders] = await Promise.all([goModulesAround(plan), importedGoFolders(plan)]);
    const bases = await tsconfigBases(plan.workspace.snapshot, tsconfigsOver(plan.project.root));
    return {
      projectFiles: [
        '{project.json,package.json,go.*,tsconfig.base.json,tsconfig.json,jsconfig.json}',
      ],
      inheritedFiles: [
        'package.json',
        'go.*',
        'tsconfig.base.json',
        'tsconfig.json',
        'jsconfig.json',
      ],
      workspaceFiles: [
        ...bases.map(asGlob),
        ...modules.map((module) => joinPath(asGlob(module), 'go.mod')),
        ...Array.from(folders, (folder) => joinPath(asGlob(folder), '*.go')),
      ],
      dependencyFiles: `**/*.{${CODE_EXTENSIONS},json}`,
    };
  },
  async compute({ get, ...plan }) {
    const { readProjectCode } = await import('./read-project-code.js');
    return readProjectCode(plan, (await get(codeTexts)).texts);
  },
});

/** The web frameworks that it is built on, and the routes that it serves. */
export const projectRoutes = defineSharedFact<ProjectRoutes>({
  needs: [projectCode],
  async compute({ get }) {
    const { routesOf } = await import('../routes/routes-of.js');
    return routesOf(await get(projectCode));
  },
});

/** Which of its files run on a server, and which only in a browser. */
export const projectSides = defineSharedFact<{ runsOnServer: RunsOnServer }>({
  needs: [projectCode],
  async compute({ get }) {
    const { sidesOf } = await import('../sides/sides-of.js');
    return { runsOnServer: sidesOf(await get(projectCode)) };
  },
});
