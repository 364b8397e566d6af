import { randomBytes } from 'node:crypto';
import { ScriniumError } from '@scrinium/model';
import { digestOf } from '@scrinium/ocfl';

export const hashOfSecret = (secret: string): string => digestOf(secret, 'sha256');

/** The secret is shown once, and only its hash is kept. */
export function newSecret(prefix: string): { secret: string; hash: string } {
  const secret = `${prefix}_${randomBytes(32).toString('base64url')}`;
  return { secret, hash: hashOfSecret(secret) };
}

/** As it is stored: null for never. */
export function expiryOf(expires: string | undefined, what: string): string | null {
  if (expires === undefined) return null;
  if (Date.parse(expires) > Date.now())
    return new Date(Math.min(Date.parse(expires), Date.parse('9999-12-31'))).toISOString();
  throw new ScriniumError('invalid-request', `The ${what} would already have expired, at ${expires}.`);
}

export const hasExpired = ({ expires }: { expires: string | null }): boolean =>
  expires !== null && Date.parse(expires) <= Date.now();
