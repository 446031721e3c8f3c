import { memorySnapshot } from '#testing';
import { readTsConfig, withImportedGoPackages } from './index';

test('Go imports are followed through packages and into replaced modules', async () => {
  const snapshot = memorySnapshot({
    'api/go.mod': 'module x/api\nreplace x/lib => ../lib\n',
    'api/main.go': 'import ("fmt"; "x/api/db")',
    'api/db/db.go': 'import "x/lib/log"',
    'api/unused/a.go': 'import "x/lib/other"',
    'lib/go.mod': 'module x/lib\n',
  });
  expect([...(await withImportedGoPackages(snapshot, 'api', ['api']))]).toEqual([
    'api',
    'api/db',
    'lib/log',
  ]);
});

test('a tsconfig may have comments, and refer to a folder', async () => {
  const snapshot = memorySnapshot({
    'api/tsconfig.json': '// solution\n{ "files": [], "references": [{ "path": "../lib" }] }',
  });
  expect(await readTsConfig(snapshot, 'api/tsconfig.json')).toMatchObject({
    sources: [],
    references: ['lib/tsconfig.json'],
  });
  expect(await readTsConfig(snapshot, 'tsconfig.json')).toBeUndefined();
});
