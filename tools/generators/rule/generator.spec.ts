import { Folder } from '#testing';
import { generate } from '../../../testing/generate';
import ruleGenerator from './generator';

test('it takes a dimension and a severity, and keeps a rule that is there', async () => {
  const folder = new Folder();
  await generate(folder, ruleGenerator, { name: 'no-eval', dimension: 9, severity: 'high' });
  await generate(folder, ruleGenerator, { name: 'no-eval' });
  expect(folder.read('.gates/rules/no-eval.cjs')).toMatch(/dimension: 9,\s+severity: 'high'/);
});

test.each([{ name: '../outside' }, { name: 'No Eval' }, { name: 'a', dimension: 45 }])(
  'it refuses %j',
  async (options) => {
    await expect(generate(new Folder(), ruleGenerator, options)).rejects.toThrow(
      /Use lower case|from 1 to 44/,
    );
  },
);
