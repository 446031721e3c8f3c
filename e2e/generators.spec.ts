import { nxWorkspace } from '#testing';

test('the short form "nx g ctr" lifts a requirement, and the result passes the commit check', () => {
  const workspace = nxWorkspace({
    'package.json': { name: 'root', private: true, devDependencies: { 'nx-gates': '*' } },
    'docs/07_REQ/REQ-01_a/REQ-01_a.md': '# REQ-01: Orders\n\n## Interfaces\n\n- GET /orders\n',
  });
  expect(workspace.nx('g', 'ctr', 'Orders: v2', '--from', 'REQ-01')).toMatchObject({ status: 0 });
  expect(workspace.read('docs/08_CTR/CTR-01_orders_v2/CTR-01_orders_v2.yaml')).toContain(
    '/orders:',
  );
  workspace.succeed('git', 'add', '--all');
  const command = workspace.path('node_modules/.bin/nx-gates');
  expect(workspace.succeed(command, 'check', '--staged')).toContain('spec/unfilled-part');
});
