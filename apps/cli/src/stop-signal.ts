import { ScriniumError } from '@scrinium/model';

/** Lets Ctrl-C or SIGTERM stop long work between two items. A second signal ends the process at once. */
export class StopSignal {
  isStopping = false;

  constructor() {
    for (const signal of ['SIGINT', 'SIGTERM'])
      process.on(signal, () => {
        if (this.isStopping) process.exit(130);
        this.isStopping = true;
      });
  }

  goOn(): void {
    if (this.isStopping) throw new ScriniumError('interrupted', 'Stopped. Run it again to go on.');
  }
}
