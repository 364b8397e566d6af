const WIDTH = 24;

function duration(seconds: number): string {
  const hours = Math.floor(seconds / 3600);
  const minutes = Math.floor(seconds / 60) % 60;
  return hours > 0
    ? `${hours} h ${minutes} min`
    : minutes > 0
      ? `${minutes} min ${Math.round(seconds % 60)} s`
      : `${Math.round(seconds)} s`;
}

/** A progress bar on standard error: one line that changes on a terminal, and a line now and then in a log. */
export class ProgressBar {
  private total = { items: 0, weight: 0 };
  private done = { items: 0, weight: 0 };
  private started = Date.now();
  private shownAt = Date.now();

  /** Shows a plain count, while the total is not known yet. */
  count(items: number): void {
    this.show(() => `Looking through the source: ${items} so far`);
  }

  /** Estimates the time left from the items' weights and not their number, as they can differ much in size. */
  begin(items: number, weight: number): void {
    this.total = { items, weight };
    this.done = { items: 0, weight: 0 };
    this.started = Date.now();
  }

  advance(weight: number, items = 1): void {
    this.done.items += items;
    this.done.weight += weight;
    this.show(() => this.line());
  }

  clear(): void {
    if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
  }

  finish(): void {
    this.clear();
    if (this.total.items > 0) console.error(this.line());
  }

  private line(): string {
    const { done, total } = this;
    const share = done.items >= total.items ? 1 : Math.min(done.weight / total.weight, 1);
    const seconds = Math.max(Date.now() - this.started, 1) / 1000;
    const left = share > 0 ? duration((seconds * (1 - share)) / share) : '?';
    const bar = '#'.repeat(Math.round(share * WIDTH)).padEnd(WIDTH, '-');
    return `[${bar}] ${done.items}/${total.items}, ${(done.items / seconds).toFixed(1)}/s, ${left} left`;
  }

  private show(line: () => string): void {
    const { isTTY } = process.stderr;
    if (Date.now() - this.shownAt < (isTTY ? 100 : 2000)) return;
    this.shownAt = Date.now();
    process.stderr.write(isTTY ? `\r\x1b[K${line()}` : `${line()}\n`);
  }
}
