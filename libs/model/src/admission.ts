/** Gives a place back. Further calls do nothing. */
export type Release = () => void;

/** Someone whose costly work may have to queue first, as a visitor's does. */
export interface Admissible {
  /** Waits for a place, or throws a refusal. */
  admit?(): Promise<Release>;
}

/** Runs costly work once its caller has a place. The work must not ask for another, or it could wait for itself. */
export async function whenAdmitted<T>(caller: Admissible | undefined, work: () => Promise<T>): Promise<T> {
  const release = await caller?.admit?.();
  try {
    return await work();
  } finally {
    release?.();
  }
}
