import readline from 'node:readline';
import type { GatesError } from '#core';
import { renderFinding } from '#report';
import type { Answer, Question, Reviewer } from '#workflow/fix';
import { printError } from '../cli/output';
import { coloursOf, showDiff } from './output';

/** Asks on standard error, and reads a line for each answer, from a terminal or a pipe. */
export class TerminalReviewer implements Reviewer {
  private readonly terminal = readline.createInterface({
    input: process.stdin,
    output: process.stderr,
  });
  // Unlike `question`, an iterator keeps the lines that arrive while the gates run.
  private readonly lines = this.terminal[Symbol.asyncIterator]();
  private readonly explained = new Set<string>();
  private closed = false;

  constructor(readonly changed: () => void) {
    this.terminal.once('close', () => (this.closed = true));
  }

  async ask({ finding, left, line, proposal }: Question): Promise<Answer> {
    const shown = renderFinding(finding, this.explained, coloursOf(process.stderr));
    process.stderr.write(`\n${shown.join('\n')}\n`);
    for (const change of proposal ?? []) showDiff(change, process.stderr, 0);

    const choices = `${proposal ? '[f]ix, ' : ''}[e]dit, [s]kip or [q]uit`;
    for (;;) {
      const choice = (await this.prompt(`${left} left. ${choices}? `))?.trim().toLowerCase() ?? 'q';
      if (/^f(?:ix)?$/.test(choice) && proposal) return 'fix';
      if (/^s(?:kip)?$/.test(choice)) return 'skip';
      if (/^q(?:uit)?$/.test(choice)) return 'quit';
      if (!/^e(?:dit)?$/.test(choice)) continue;
      const edited = await this.prompt(`Line ${finding.line} (empty to go back): `, line);
      if (edited && edited !== line) return { line: edited };
    }
  }

  refused(error: GatesError): void {
    printError(error);
  }

  close(): void {
    this.terminal.close();
  }

  /** Undefined at the end of the input. */
  private async prompt(question: string, start = ''): Promise<string | undefined> {
    if (!this.closed) {
      this.terminal.setPrompt(question);
      this.terminal.prompt();
      if (process.stdin.isTTY && process.stderr.isTTY) this.terminal.write(start);
    }
    const next = await this.lines.next();
    if (!process.stdin.isTTY) process.stderr.write('\n');
    return next.done ? undefined : next.value;
  }
}
