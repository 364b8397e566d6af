import type { Log } from '@scrinium/repository';

/** A count on standard error: one line that changes on a terminal, otherwise a line now and then. */
export class Progress {
  private readonly started = Date.now();
  private shownAt = this.started;
  private done = 0;

  /** If a log is given, progress lines go to it, in its format. */
  constructor(
    private readonly verb: string,
    private readonly log?: Log,
  ) {}

  get count(): number {
    return this.done;
  }

  update(count: number): void {
    this.done = count;
    const now = Date.now();
    const inPlace = process.stderr.isTTY && !this.log;
    if (count === 0 || now - this.shownAt < (inPlace ? 100 : 2000)) return;
    this.shownAt = now;
    const line = `${this.verb} ${count} OCFL objects, ${Math.round((count * 1000) / (now - this.started))} a second`;
    if (this.log) this.log(line, { level: 'info' });
    else process.stderr.write(inPlace ? `\r\x1b[K${line}` : `${line}\n`);
  }

  /** Prints a line of results, clear of the count. */
  print(line: string): void {
    if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
    console.log(printable(line));
  }
}

/** Replaces control characters, so that stored text cannot send commands to the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\t]/gu, '\uFFFD');
}
