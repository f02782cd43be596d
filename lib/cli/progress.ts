import type { Terminal } from "./command.js";
import { printable } from "./text.js";

const CLEAR_LINE = "\r\x1b[K";
const MILLISECONDS_BETWEEN_COUNTS = 100;
/** A line that wraps cannot be written over. */
const LONGEST_LINE = 60;

/** One line on standard error that says what a command is doing. It shows on a terminal only. */
export class Progress {
  private shownAt: number | undefined;

  constructor(private readonly terminal: Terminal) {}

  show(text: string): void {
    const { stderr, env } = this.terminal;
    if (!stderr.isTTY || env?.TERM === "dumb") return;
    stderr.write(`${CLEAR_LINE}${printable(text).slice(0, LONGEST_LINE)}`);
    this.shownAt = performance.now();
  }

  count(activity: string, done: number, total: number): void {
    const isDue = this.shownAt === undefined || performance.now() - this.shownAt >= MILLISECONDS_BETWEEN_COUNTS;
    if (isDue) this.show(`${activity} ${done} of ${total}`);
  }

  clear(): void {
    if (this.shownAt !== undefined) this.terminal.stderr.write(CLEAR_LINE);
    this.shownAt = undefined;
  }
}

/** Does some work under a progress line, which is gone when the work ends or fails. */
export async function withProgress<Result>(
  terminal: Terminal,
  work: (progress: Progress) => Result | Promise<Result>,
): Promise<Result> {
  const progress = new Progress(terminal);
  try {
    return await work(progress);
  } finally {
    progress.clear();
  }
}
