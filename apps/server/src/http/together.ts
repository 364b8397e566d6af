import { setImmediate } from 'node:timers/promises';
import type { Request, Response } from './exchange.js';

/**
 * Holds the reads of a burst until the event loop has taken in all that arrived with them. They then pass each step
 * side by side, while its code is in the processor's cache, which nearly doubles the rate of tiles.
 */
export function readsTogether() {
  let turn: Promise<void> | undefined;
  let arrived = 0;
  let wasBurst = false;
  const endTurn = () => {
    wasBurst = arrived > 1;
    arrived = 0;
    turn = undefined;
  };

  return (request: Request, _response: Response, next: () => void): void => {
    if (request.method !== 'GET') {
      next();
      return;
    }
    turn ??= setImmediate().then(endTurn);
    // One that comes alone would only wait behind others' long work.
    if (++arrived > 1 || wasBurst) void turn.then(() => next());
    else next();
  };
}
