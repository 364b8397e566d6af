/** The share of the time that file calls may block the event loop, and how much of it they can save up. */
const SHARE = 0.3;
const MAX_CREDIT_MS = 10;
/** About what the event loop spends on handing a call to a thread. Only the time beyond it is charged. */
const HANDOVER_MS = 0.05;
/** One call in so many goes to a thread in any case, so that a long run of calls lets other work in. */
const MAX_RUN = 64;

let credit = 0;
let creditedAt = 0;
let calls = 0;

/**
 * Makes a file call synchronously while the process's budget for blocking lasts, and else in a thread. A call that
 * the system answers from memory takes a fraction of what handing it to a thread does. A slow disk uses up the
 * budget in one call.
 */
export async function syncWithinBudget<T>(sync: () => T, inThread: () => Promise<T>): Promise<T> {
  const began = performance.now();
  credit = Math.min(credit + (began - creditedAt) * SHARE, MAX_CREDIT_MS);
  creditedAt = began;
  if (credit <= 0 || ++calls % MAX_RUN === 0) return inThread();
  try {
    return sync();
  } finally {
    credit -= Math.max(performance.now() - began - HANDOVER_MS, 0);
  }
}
