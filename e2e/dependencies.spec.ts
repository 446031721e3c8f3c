import fs from 'node:fs';
import path from 'node:path';
import { REPOSITORY } from '#testing';

// pnpm 12 fails an install in which any package has one that the user has not allowed.
test('nothing that is installed with nx-gates has an install script', () => {
  const lock = JSON.parse(fs.readFileSync(path.join(REPOSITORY, 'package-lock.json'), 'utf8'));
  const shipped = Object.keys(lock.packages).filter((name) => !lock.packages[name].dev);
  expect(shipped).toContain('node_modules/oxc-parser');
  expect(shipped.filter((name) => lock.packages[name].hasInstallScript)).toEqual([]);
});
