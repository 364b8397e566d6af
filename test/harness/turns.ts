import { jest } from '@jest/globals';

/**
 * Runs the work on a clock by which each call of `owner[method]` takes a millisecond, whatever the machine's speed.
 * It gives the number of calls, and the most that were made without a turn of the event loop in between.
 */
export async function callsInOneTurn(owner, method, work) {
  const start = performance.now();
  const real = owner[method];
  const result = { calls: 0, most: 0 };
  let inThisTurn = 0;
  const clock = jest.spyOn(performance, 'now').mockImplementation(() => start + result.calls);
  const spy = jest.spyOn(owner, method).mockImplementation(function (...args) {
    if (inThisTurn++ === 0) setImmediate(() => (inThisTurn = 0));
    result.calls++;
    result.most = Math.max(result.most, inThisTurn);
    return real.apply(this, args);
  });
  try {
    await work();
    return result;
  } finally {
    clock.mockRestore();
    spy.mockRestore();
  }
}
