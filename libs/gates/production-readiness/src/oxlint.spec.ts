import { tsFile, tsService } from '#rules';
import { auditAll } from './testing/audit';

test.each(['.oxlintrc.jsonc', 'oxlint.config.ts'])('%s configures a linter', async (file) => {
  expect((await auditAll(tsService())).fired).toContain('no-linter');
  expect((await auditAll({ ...tsService(), [file]: '{}' })).fired).not.toContain('no-linter');
});

test('a bare oxlint-disable switches off every check', async () => {
  const { fired } = await auditAll(tsFile('/* oxlint-disable */\nrun();'));
  expect(fired).toContain('blanket-suppression');
});
