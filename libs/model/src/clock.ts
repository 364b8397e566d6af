let latest = 0;

/**
 * The time that versions and logs are stamped with. It stands still while the system's clock is set back,
 * because harvesters and readers of events ask only for what came after the last time that they saw.
 */
export const clock = {
  now(): number {
    latest = Math.max(latest, Date.now());
    return latest;
  },

  /** While the clock stands still, each is a millisecond after the last, so that writes keep their order. */
  timestamp(): string {
    if (Date.now() < latest) latest++;
    return new Date(clock.now()).toISOString();
  },

  /** Takes up a time that was given out before a restart, or by another machine. */
  notBefore(time: number): void {
    latest = Math.max(latest, time);
  },
};
