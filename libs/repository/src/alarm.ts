/** Lets background work sleep until there is something to do. A ring while it is awake is not lost. */
export class Alarm {
  private hasRung = false;
  private waken: (() => void) | undefined;

  ring(): void {
    this.hasRung = true;
    this.waken?.();
  }

  async sleep(ms: number): Promise<void> {
    if (!this.hasRung) {
      let timer: NodeJS.Timeout | undefined;
      await new Promise<void>((resolve) => {
        this.waken = resolve;
        timer = setTimeout(resolve, ms);
      });
      clearTimeout(timer);
    }
    [this.hasRung, this.waken] = [false, undefined];
  }
}
