import type { UseCases } from './use-cases.js';

/** Derivatives, the audit and webhooks. */
export interface Background {
  /** Without `works`, it is all left to other machines. */
  start(works: boolean): Promise<void>;
  stop(): Promise<void>;
}

/** In the one process that holds a data folder. */
export function localBackground({ preparer, audit, dispatcher }: UseCases): Background {
  return {
    async start() {
      preparer.start();
      audit.start();
      await dispatcher.start();
    },
    async stop() {
      await audit.stop();
      await dispatcher.stop();
      await preparer.stop();
    },
  };
}
