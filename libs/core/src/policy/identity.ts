import { memoiseText } from '../records';
import type { RuleViolation } from '../rule';
import { sha256 } from '../text/digest';

const LONGEST_CONTINUATION = 200;

/** Leaves out what a formatter changes: spaces, the kind of quotes, and closing punctuation. */
function hashStatement(statement: string): string {
  const bare = statement.replace(/[\s;]+/g, '').replace(/,(?=[)\]}])/g, '');
  return sha256(bare.replaceAll('"', "'")).slice(0, 8);
}

export function fingerprintOf(rule: string, subject: string): string {
  return sha256(`${rule}\0${subject.replace(/\s+/g, ' ').trim()}`).slice(0, 16);
}

/** Tells one file's faults from one another. Thousands may share a line, so each is hashed once. */
export class FileIdentities {
  private readonly hashOf = memoiseText(hashStatement);
  private readonly fingerprintsOf = memoiseText((rule) =>
    memoiseText((subject) => fingerprintOf(rule, subject)),
  );
  private readonly lines = new Map<number, string | undefined>();

  constructor(private readonly readLine: (line: number) => string | undefined) {}

  of(violation: RuleViolation): { source?: string; fingerprint: string; statementHash?: string } {
    const { rule, line, subject, message } = violation;
    const source = violation.source ?? (line === undefined ? undefined : this.lineAt(line));
    const statement =
      violation.statement ??
      (subject === undefined && line !== undefined ? this.continued(line) : undefined);
    return {
      source,
      fingerprint: this.fingerprintsOf(rule.id)(subject ?? source ?? message),
      statementHash: statement ? this.hashOf(statement) : undefined,
    };
  }

  private lineAt(line: number): string | undefined {
    if (!this.lines.has(line)) this.lines.set(line, this.readLine(line));
    return this.lines.get(line);
  }

  /** The lines that backslashes join to this one, as in a Dockerfile or a script. */
  private continued(line: number): string {
    let text = '';
    for (let at = line; at < line + LONGEST_CONTINUATION && this.lineAt(at)?.endsWith('\\'); at++)
      text += this.lineAt(at + 1) ?? '';
    return text;
  }
}
