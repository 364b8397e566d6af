/** These codes are public: clients match on them. Each face decides how a code is shown. */
export type ErrorCode =
  | 'invalid-request'
  | 'malformed-json'
  | 'malformed-xml'
  | 'checksum-mismatch'
  | 'upload-incomplete'
  | 'upload-stalled'
  | 'unknown-model'
  | 'unauthenticated'
  | 'bad-credentials'
  | 'too-many-attempts'
  | 'forbidden'
  | 'cross-site-request'
  | 'not-found'
  | 'conflict'
  | 'gone'
  | 'held'
  | 'precondition-failed'
  | 'range-not-satisfiable'
  | 'too-large'
  | 'unsupported-media-type'
  | 'invalid-datastream'
  | 'invalid-relation'
  | 'invalid-member'
  | 'model-violation'
  | 'idempotency-key-reused'
  | 'invalid-bag'
  | 'invalid-delivery'
  | 'invalid-sheet'
  | 'invalid-source'
  | 'invalid-query'
  | 'query-limit'
  | 'undecodable'
  | 'damaged'
  | 'not-implemented'
  | 'quota-exceeded'
  | 'unavailable'
  | 'busy'
  | 'interrupted'
  | 'index-behind'
  | 'storage-full'
  | 'invalid-setup'
  | 'internal';

export class ScriniumError extends Error {
  constructor(
    readonly code: ErrorCode,
    message: string,
    /** Further facts for programs, safe to show to the caller. */
    readonly facts: Record<string, unknown> = {},
    options?: ErrorOptions,
  ) {
    super(message, options);
    this.name = 'ScriniumError';
  }
}

/** Damage that a read has just met. `subject` is the PID, where it is an object that is damaged. */
export class DamagedCopy extends ScriniumError {
  constructor(
    readonly subject: string,
    fault: string,
  ) {
    super('damaged', `The stored copy of ${subject} is damaged: ${fault}.`);
  }
}

/** The `code` of a Node, SQLite or Scrinium error. */
export function codeOf(error: unknown): string | undefined {
  const code = typeof error === 'object' && error !== null && 'code' in error ? error.code : undefined;
  return typeof code === 'string' ? code : undefined;
}

export function messageOf(error: unknown): string {
  return String(typeof error === 'object' && error !== null && 'message' in error ? error.message : error);
}

/** For the log: stacks and causes, but no other property, as a failed query carries its parameters. */
export function traceOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const own = error instanceof ScriniumError ? error.message : (error.stack ?? error.message);
  return error.cause === undefined ? own : `${own}\nCaused by: ${traceOf(error.cause)}`;
}

/** 53100 is PostgreSQL's code. */
export function isDiskFull(error: unknown): boolean {
  return ['ENOSPC', 'EDQUOT', 'SQLITE_FULL', '53100'].includes(codeOf(error) ?? '');
}

/** Whether an error's message says that the machine is short of something, and so nothing about a file. */
export const tellsOfShortage = (message: string): boolean => /\b(EMFILE|ENFILE|ENOMEM)\b/.test(message);

/** Shortens a user's text for use in a message. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 100 ? `${text.slice(0, 100)}…` : text);
}

export async function ignoreMissing<T>(work: Promise<T>): Promise<T | undefined> {
  try {
    return await work;
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined;
    throw error;
  }
}

export const MAX_LISTED = 10;

/** The first few, for a message. */
export function listed(items: string[], separator = ', ', total = items.length): string {
  const more = total > MAX_LISTED ? `${separator}and ${total - MAX_LISTED} more` : '';
  return items.slice(0, MAX_LISTED).join(separator) + more;
}

/** Something that the repository stands on does not answer. It is no ScriniumError, which could be taken for damage. */
export function outage(what: string): Error {
  return Object.assign(new Error(`EUNAVAILABLE, ${what}`), { code: 'EUNAVAILABLE' });
}

/** A file in a storage class such as Glacier. It is not damaged, and cannot be read until someone restores it. */
export function inColdStorage(detail: string): Error {
  return Object.assign(new Error(`the file is archived in cold storage (${detail})`), { code: 'EARCHIVED' });
}

export const isInColdStorage = (error: unknown): boolean => codeOf(error) === 'EARCHIVED';

/** Also the ways in which PostgreSQL and its driver say so, and a lock that was not granted in time. */
export function isOutage(error: unknown): boolean {
  return (
    /^(EUNAVAILABLE|ECONN(REFUSED|RESET)|ETIMEDOUT|E(HOST|NET)UNREACH|ENOTFOUND|EAI_AGAIN|EPIPE|08...|57P0.|53[0234]00|55P03|25P03|25006)$/.test(
      codeOf(error) ?? '',
    ) ||
    /^(Connection terminated|timeout exceeded when trying to connect|Query runner already released|Database connection provided by a query runner|Client (has encountered a connection error|was closed)|the database system is)/.test(
      messageOf(error),
    )
  );
}
