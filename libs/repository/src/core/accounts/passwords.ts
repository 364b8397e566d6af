import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { KeyedMutex } from '@scrinium/model';
import { z } from 'zod';

/** 16 MiB, five times over: the work of a larger N without its memory. */
const COST = { N: 2 ** 14, r: 8, p: 5 };
const KEY_BYTES = 32;

export const passwordSchema = z.string().min(8, 'must have at least 8 characters').max(1024);

// One at a time: scrypt shares its threads with file access, which a flood of guesses must not starve.
const mutex = new KeyedMutex();

function derive(password: string, salt: Buffer, cost: typeof COST): Promise<Buffer> {
  return mutex.run(
    ['scrypt'],
    () =>
      new Promise((resolve, reject) => {
        // Keyboards differ in how they compose accented letters.
        scrypt(password.normalize('NFC'), salt, KEY_BYTES, cost, (error, key) =>
          error ? reject(error) : resolve(key),
        );
      }),
  );
}

/** The cost is part of the hash, so that it can be raised later. */
export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16);
  const key = await derive(password, salt, COST);
  return ['scrypt', COST.N, COST.r, COST.p, salt.toString('base64url'), key.toString('base64url')].join('$');
}

/** Takes as long without a hash as with one, so that time does not tell which accounts exist. */
export async function passwordMatches(password: string, hash: string | undefined): Promise<boolean> {
  const [, N = COST.N, r = COST.r, p = COST.p, salt = '', key = ''] = hash?.split('$') ?? [];
  const found = await derive(password, Buffer.from(salt, 'base64url'), {
    N: +N,
    r: +r,
    p: +p,
  });
  const expected = Buffer.from(key, 'base64url');
  return expected.length === found.length && timingSafeEqual(expected, found);
}

export function generatePassword(): string {
  return randomBytes(12).toString('hex');
}
