import { listSome } from '#core';
import { formatDuration, inert } from './style';

export interface ProgressStream {
  isTTY?: boolean;
  columns?: number;
  write(text: string): unknown;
}

const REDRAW_MS = 500;
const LOG_EVERY_MS = 30_000;
const CLEAR_LINE = '\r\x1b[2K';

/** Says what is still running: one redrawn line in a terminal, a line now and then in a log. */
export class Progress {
  private readonly active = new Set<{ label: string }>();
  private readonly startedAt = Date.now();
  private readonly timer: NodeJS.Timeout;
  private readonly redraws: boolean;
  private drawn = false;

  constructor(private readonly stream: ProgressStream) {
    this.redraws = stream.isTTY === true && process.env.TERM !== 'dumb';
    this.timer = setInterval(this.show, this.redraws ? REDRAW_MS : LOG_EVERY_MS).unref();
  }

  /** Shows `label` until the returned function is called. */
  readonly working = (label: string): (() => void) => {
    const work = { label };
    this.active.add(work);
    return () => this.active.delete(work);
  };

  stop(): void {
    clearInterval(this.timer);
    if (this.drawn) this.stream.write(CLEAR_LINE);
  }

  private readonly show = (): void => {
    if (this.active.size === 0) return;
    // The newest work is the most specific.
    const labels = [...this.active].map(({ label }) => label).reverse();
    const line = inert(`[${formatDuration(Date.now() - this.startedAt)}] ${listSome(labels)}`);
    const width = (this.stream.columns || 80) - 1;
    this.stream.write(this.redraws ? CLEAR_LINE + line.slice(0, width) : `${line}\n`);
    this.drawn = this.redraws;
  };
}
