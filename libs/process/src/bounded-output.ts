import fs from 'node:fs';
import path from 'node:path';

const HEAD_BYTES = 512 * 1024;
const TAIL_BYTES = 128 * 1024;
const LOG_BYTES = 256 * 1024 * 1024;

/** Keeps the start and the end of a process's output in memory, and all of it in a log. */
export class BoundedOutput {
  private readonly head: Buffer[] = [];
  private readonly tail: Buffer[] = [];
  private headBytes = 0;
  private tailBytes = 0;
  private totalBytes = 0;
  private log: number | undefined;

  /** The log is appended to, so that the steps of one check can share it. */
  constructor(
    logFile?: string,
    private readonly headLimit = HEAD_BYTES,
  ) {
    if (logFile === undefined) return;
    fs.mkdirSync(path.dirname(logFile), { recursive: true });
    this.log = fs.openSync(logFile, 'a');
  }

  add(chunk: Buffer): void {
    this.totalBytes += chunk.length;
    this.writeLog(chunk);
    if (this.headBytes < this.headLimit) {
      this.head.push(chunk);
      this.headBytes += chunk.length;
      return;
    }
    this.tail.push(chunk);
    this.tailBytes += chunk.length;
    while (this.tailBytes > TAIL_BYTES && this.tail.length > 1) {
      this.tailBytes -= this.tail.shift()?.length ?? 0;
    }
  }

  /** Closes the log, and returns what was kept. */
  finish(): string {
    this.closeLog();
    const dropped = this.totalBytes - this.headBytes - this.tailBytes;
    const gap = Buffer.from(dropped > 0 ? `\n[${dropped} bytes left out]\n` : '');
    return Buffer.concat([...this.head, gap, ...this.tail]).toString();
  }

  // Writing synchronously holds a flood of output back in its pipe, and not in our memory.
  private writeLog(chunk: Buffer): void {
    if (this.log === undefined) return;
    const full = this.totalBytes > LOG_BYTES;
    try {
      fs.writeSync(this.log, full ? Buffer.from('\n[the log ends at its size limit]\n') : chunk);
      if (full) this.closeLog();
    } catch {
      // A full disk costs the rest of the log, not the result.
      this.closeLog();
    }
  }

  private closeLog(): void {
    if (this.log !== undefined) fs.closeSync(this.log);
    this.log = undefined;
  }
}
