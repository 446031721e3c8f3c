import { Folder, type Files } from './folder';

/** A committed Nx workspace that uses this repository's Nx and its build of the plugin. */
export function nxWorkspace(files: Files, nxJson: object = {}): Folder {
  return new Folder({
    'package.json': { name: 'root', private: true },
    'nx.json': { plugins: ['nx-gates/plugin'], analytics: false, ...nxJson },
    '.gitignore': 'node_modules\n.nx\n',
    '.gates/.gitignore': '/reports/\n',
    ...files,
  })
    .linkPackages()
    .commit();
}

/** How each task of the last run went, by task id: passed, cached or failed. */
export function lastRun(workspace: Folder): Record<string, string> {
  const { tasks } = JSON.parse(workspace.read('.gates/reports/last-run.json'));
  return Object.fromEntries(tasks.map(({ id, status }) => [id, status]));
}

/** Every project's configuration, as Nx has it after inference. */
export function projectGraph(workspace: Folder) {
  const file = workspace.outside('graph.json');
  workspace.succeed(workspace.path('node_modules/.bin/nx'), 'graph', `--file=${file}`);
  return JSON.parse(workspace.read('../graph.json')).graph;
}
