import { memoryWorkspace } from '#testing';
import { gatherFacts } from '../project-facts';
import { pathFinder } from './report-paths';

test.each([
  ['example.com/shop/api/pay/pay.go', 'api/pay/pay.go'],
  ['src/a.ts', 'api/src/a.ts'],
  ['api\\src\\a.ts', 'api/src/a.ts'],
  ['file:///copy/api/src/a.ts', 'api/src/a.ts'],
  ['/another/checkout/api/src/a.ts', 'api/src/a.ts'],
  ['/another/node_modules/api/src/a.ts', undefined],
  ['/copy/api/dist/a.js', undefined],
])('%s in a report means %s', async (written, expected) => {
  const workspace = memoryWorkspace(
    {
      'api/go.mod': 'module example.com/shop/api\n',
      'api/pay/pay.go': 'package pay\n',
      'api/src/a.ts': '',
    },
    'api',
  );
  const project = workspace.projects.find(({ root }) => root === 'api');
  const find = await pathFinder(await gatherFacts({ workspace, project, options: {} }));
  expect(find(written, { root: '/copy', cwd: 'api' })).toBe(expected);
});
