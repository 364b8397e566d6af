const MIB = 1024 * 1024;
const BUDGET = 64 * MIB;
/** More than a socket's own buffers hold, so a download that has sent this much has a reader. */
const PROVEN_BYTES = 16 * MIB;

let reserved = 0;

/**
 * Reserves memory for a download's large buffers, from one budget for the process. It never waits. Half of the
 * budget is kept for downloads that are being read, so that those that read nothing cannot slow them.
 */
export function reserveBuffers(bytes: number, sentSoFar: number): boolean {
  if (reserved + bytes > (sentSoFar >= PROVEN_BYTES ? BUDGET : BUDGET / 2)) return false;
  reserved += bytes;
  return true;
}

export function releaseBuffers(bytes: number): void {
  reserved -= bytes;
}
