/** A count on standard error: one line that changes on a terminal, a line now and then in a log. */
export class Progress {
  private readonly started = Date.now();
  private shownAt = this.started;
  private done = 0;

  constructor(private readonly verb: string) {}

  get count(): number {
    return this.done;
  }

  update(count: number): void {
    this.done = count;
    const now = Date.now();
    if (now - this.shownAt < (process.stderr.isTTY ? 100 : 2000)) return;
    this.shownAt = now;
    const line = `${this.verb} ${count} OCFL objects, ${Math.round((count * 1000) / (now - this.started))} a second`;
    process.stderr.write(process.stderr.isTTY ? `\r\x1b[K${line}` : `${line}\n`);
  }

  /** Prints a line of results, clear of the count. */
  print(line: string): void {
    if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
    console.log(printable(line));
  }
}

/** Stored text must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\t]/gu, '\uFFFD');
}
