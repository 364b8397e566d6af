import { codeOf, ScriniumError } from '@scrinium/model';

export function undecodable(reason: string): ScriniumError {
  return new ScriniumError('undecodable', `The file cannot be decoded: ${reason.replace(/\.$/, '')}.`);
}

/** A failure that says nothing certain about the file, so that a later attempt is worth making. */
export function interrupted(reason: string): ScriniumError {
  return new ScriniumError('undecodable', `The file could not be decoded: ${reason}.`, { retryable: true });
}

/** Whether the same attempt would fail again. */
export function isLastingFailure(error: unknown): error is ScriniumError {
  return error instanceof ScriniumError && codeOf(error) === 'undecodable' && !error.facts.retryable;
}

/** Turns a decoder's message into an error, without the paths of this server that it may name. */
export function fromDecoder(words: string): Error {
  if (/No space left on device|Disk quota exceeded/.test(words))
    return Object.assign(new Error(words), { code: 'ENOSPC' });
  const lines = words
    .split('\n')
    .map((line) =>
      line
        .replace(/(file:)?([A-Z]:)?[/\\][^:\n]*[/\\][^\s:]*|\[[^\]]* @ 0x\w+\] /g, '')
        .replace(/^[\s:]+|\s+$/g, ''),
    )
    .filter(Boolean);
  return undecodable(
    [...new Set(lines)].slice(0, 2).join('; ').slice(0, 300) || 'the decoder gave no reason',
  );
}

export function checkPixels({ width, height }: { width: number; height: number }, limit: number): void {
  if (width * height > limit)
    throw undecodable(`at ${width}×${height} it has more than the limit of ${limit} pixels`);
}

/** A crash or a timeout gets a second try. */
export function withSecondTry<T>(decode: () => Promise<T>): Promise<T> {
  return decode().catch((error: unknown) => {
    if (codeOf(error) !== 'undecodable' || isLastingFailure(error)) throw error;
    return decode();
  });
}

/** For a `catch`, where one file that cannot be shown must not take the others with it. */
export function unlessUnreadable(error: unknown): undefined {
  if (codeOf(error) === 'undecodable' || codeOf(error) === 'damaged') return undefined;
  throw error;
}
