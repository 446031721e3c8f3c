import readline from 'node:readline/promises';

/**
 * Resolves to an empty answer where nobody can give one. Nx's `x-prompt` is not used, since it
 * would ask for a name even with `--from`, `--all` or `--analyze`.
 */
export async function ask(question: string): Promise<string> {
  const { stdin, stdout, env } = process;
  if (!stdin.isTTY || !stdout.isTTY || env.NX_INTERACTIVE !== 'true' || env.CI === 'true')
    return '';
  const terminal = readline.createInterface({ input: stdin, output: stdout });
  try {
    return (await terminal.question(`${question} `)).trim();
  } finally {
    terminal.close();
  }
}
