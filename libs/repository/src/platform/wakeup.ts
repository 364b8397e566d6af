/** Lets a loop wait until there is something to do. A notice that comes while it works is not lost. */
export class Wakeup {
  private isNotified = false;
  private resume: (() => void) | undefined;

  notify(): void {
    this.isNotified = true;
    this.resume?.();
  }

  async wait(ms: number): Promise<void> {
    if (!this.isNotified) {
      let timer: NodeJS.Timeout | undefined;
      await new Promise<void>((resolve) => {
        this.resume = resolve;
        timer = setTimeout(resolve, ms);
      });
      clearTimeout(timer);
    }
    this.isNotified = false;
    this.resume = undefined;
  }
}
