import { useState } from 'react';
import { randomId } from '../parts/random-id';

/**
 * For a write whose answer holds a secret. After a lost answer, the same values get the same `Idempotency-Key`, and so
 * the same secret, and leave none behind that nobody has seen.
 */
export function useIdempotency() {
  const [keys] = useState(() => new Map<string, string>());
  return async <T>(values: unknown, write: (header: { 'Idempotency-Key': string }) => Promise<T>) => {
    const name = JSON.stringify(values);
    const key = keys.get(name) ?? randomId();
    keys.set(name, key);
    const answer = await write({ 'Idempotency-Key': key });
    keys.delete(name);
    return answer;
  };
}
