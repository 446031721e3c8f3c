import type { Tree } from '@nx/devkit';
import { CONFIG_FILE } from '#core';
import { formatWritten } from '../format-written';
import { STARTER_CONFIG } from './starter-config';
import { registerPlugin } from './register-plugin';

export default async function initGenerator(tree: Tree): Promise<() => void> {
  const verifyTarget = registerPlugin(tree);
  if (!tree.exists(CONFIG_FILE)) tree.write(CONFIG_FILE, STARTER_CONFIG);
  addLine(tree, '.gates/.gitignore', '/reports/');
  await formatWritten(tree);

  return () => {
    console.log(
      `\nnx-gates is set up. Next, get a verdict on every project:\n\n  npx nx run-many -t ${verifyTarget}\n`,
    );
  };
}

function addLine(tree: Tree, file: string, line: string): void {
  const text = tree.read(file, 'utf8') ?? '';
  if (text.split(/\r?\n/).includes(line)) return;
  tree.write(file, `${text}${text === '' || text.endsWith('\n') ? '' : '\n'}${line}\n`);
}
