import type { RegistrationStatus } from '@scrinium/model';

export type ServiceState = RegistrationStatus['state'];

/** An identifier, with as much of its object as may leave the server. */
export type Listing = { value: string } & (
  | { phase: 'reserved' }
  /** It was only reserved, and its object is purged. */
  | { phase: 'abandoned' }
  | { phase: 'public'; url: string; xml: () => Promise<string> }
  /** `blankXml` describes nothing. With `withheld`, it is to replace what the service has. */
  | { phase: 'hidden' | 'tombstone' | 'withheld'; url: string; blankXml: string }
);

/** A request that can be sent any number of times. */
export interface Update {
  /** All that it tells the service. */
  content: object;
  /** Gives the state that the identifier then has, or throws a `ServiceError`. */
  send(signal: AbortSignal): Promise<ServiceState>;
}

/** A service that registers one type of identifier. */
export interface Registrar {
  readonly url: string;
  /** What brings the service in line, if anything must. `known` is the state in its last answer. */
  updateFor(listing: Listing, known: ServiceState): Promise<Update | undefined>;
  /** Makes an identifier under the prefix and removes it, which takes the same rights as registering. */
  check(signal: AbortSignal): Promise<void>;
}

/** Always the same, so that a check removes what an earlier one has left. */
export const CHECK_SUFFIX = 'scrinium-check';

/** Whether the service has the object's address already, so that sending it tells nothing new. */
export const resolves = (state: ServiceState): boolean => state === 'registered' || state === 'findable';
