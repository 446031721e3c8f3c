import readline from 'node:readline';

/** Asks on standard error, and reads a line for each answer, from a terminal or a pipe. */
export class Prompter {
  private readonly terminal = readline.createInterface({
    input: process.stdin,
    output: process.stderr,
  });
  // Unlike `question`, an iterator keeps the lines that arrive between questions.
  private readonly lines = this.terminal[Symbol.asyncIterator]();
  private closed = false;

  constructor() {
    this.terminal.once('close', () => (this.closed = true));
  }

  /** Undefined at the end of the input. On a terminal, the answer starts as `start`. */
  async ask(question: string, start = ''): Promise<string | undefined> {
    if (!this.closed) {
      this.terminal.setPrompt(question);
      this.terminal.prompt();
      if (process.stdin.isTTY && process.stderr.isTTY) this.terminal.write(start);
    }
    const next = await this.lines.next();
    if (!process.stdin.isTTY) process.stderr.write('\n');
    return next.done ? undefined : next.value;
  }

  close(): void {
    this.terminal.close();
  }
}
