import { GateFacts } from '#core';
import { projectCode, projectRoutes } from '#system/facts';
import { memoryWorkspace } from '#testing';

/** The routes of a project whose files are given from its own folder. */
export async function routesIn(files) {
  const placed = Object.entries(files).map(([path, text]) => [`api/${path}`, text]);
  const workspace = memoryWorkspace(Object.fromEntries(placed), 'api');
  const plan = { workspace, project: workspace.projects[1] };
  const { code, found } = await new GateFacts(
    { code: projectCode, found: projectRoutes },
    plan,
  ).all();
  const shown = found.routes.map(({ method, fullPath, middleware }) =>
    [method, fullPath, ...middleware.map(({ name }) => name)].join(' '),
  );
  return { ...found, wide: code.wide, shown: shown.sort() };
}

export const goMain = (module, body, declarations = '') => ({
  'go.mod': 'module shop\n',
  'main.go': `package main\n${module
    .split(' ')
    .map((path) => `import "${path}"\n`)
    .join('')}func main() {\n${body}\n}\n${declarations}\n`,
});

export const dependingOn = (name) => ({
  'package.json': JSON.stringify({ dependencies: { [name]: '1' } }),
});
