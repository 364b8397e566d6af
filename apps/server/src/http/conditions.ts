import { ScriniumError } from '@scrinium/model';
import { headerOf, type Request } from './exchange.js';

// Conditional requests, as RFC 9110 section 13 has them.

export interface Validators {
  /** Whether an entity tag, without its quotes, names the present state. Undefined if there is nothing there. */
  isCurrent: ((tag: string) => boolean) | undefined;
  lastModified: string | undefined;
}

function matches(header: string, { isCurrent }: Validators, comparison: 'strong' | 'weak'): boolean {
  if (!isCurrent) return false;
  if (header.trim() === '*') return true;
  // A tag that lost its quotes in a shell is understood too.
  const tags = [...header.matchAll(/(W\/)?(?:"([^"]*)"|([^\s,"]+))/g)];
  return tags.some(
    ([, weak, quoted, bare]) => (comparison === 'weak' || !weak) && isCurrent(quoted ?? bare ?? ''),
  );
}

/** HTTP dates count whole seconds. NaN where either date is missing or not valid, so that the header is ignored. */
function secondsSince(header: string | undefined, lastModified: string | undefined): number {
  if (header === undefined || !/^[A-Z][a-z]{2,8},? /.test(header)) return NaN;
  const date = Date.parse(header.endsWith('GMT') ? header : `${header} GMT`);
  return Math.floor(Date.parse(lastModified ?? '') / 1000) - date / 1000;
}

function isUnchanged({ headers }: Request, validators: Validators): boolean {
  if (headers['if-match'] !== undefined) return matches(headers['if-match'], validators, 'strong');
  return !(secondsSince(headers['if-unmodified-since'], validators.lastModified) > 0);
}

export function mayWrite(request: Request, validators: Validators): boolean {
  const unless = request.headers['if-none-match'];
  return isUnchanged(request, validators) && (unless === undefined || !matches(unless, validators, 'weak'));
}

/** For GET and HEAD: whether the answer is 304. Throws if it is 412. */
export function callerHasIt(request: Request, validators: Validators): boolean {
  if (!isUnchanged(request, validators)) {
    throw new ScriniumError('precondition-failed', 'It has changed since the state that the request names.');
  }
  const { headers } = request;
  if (headers['if-none-match'] !== undefined) return matches(headers['if-none-match'], validators, 'weak');
  return secondsSince(headers['if-modified-since'], validators.lastModified) <= 0;
}

export function rangeStillApplies(request: Request, validators: Validators): boolean {
  const condition = headerOf(request, 'if-range');
  if (condition === undefined) return true;
  if (/^(W\/)?"/.test(condition)) return matches(condition, validators, 'strong');
  return secondsSince(condition, validators.lastModified) === 0;
}
