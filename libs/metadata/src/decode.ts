import { type ErrorCode, ScriniumError } from '@scrinium/model';

export interface MetadataLimits {
  metadataBytes: number;
  metadataDepth: number;
}

export function checkMetadataSize(size: number, what: string, { metadataBytes }: MetadataLimits): void {
  if (size <= metadataBytes) return;
  throw new ScriniumError(
    'too-large',
    `${what} is larger than the limit of ${metadataBytes} bytes for metadata.`,
  );
}

export function tooDeep(what: string, { metadataDepth }: MetadataLimits): ScriniumError {
  return new ScriniumError(
    'too-large',
    `${what} is nested deeper than the limit of ${metadataDepth} levels.`,
  );
}

/** A byte-order mark, or the zero bytes that UTF-16 gives a first character in ASCII. */
export function markedEncoding([first, second, third]: Buffer): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return undefined;
}

/** Decodes by the file's own mark, else as `declared`. A code page is never guessed. */
export function decodeText(bytes: Buffer, what: string, code: ErrorCode, declared = 'utf-8'): string {
  const decode = textDecoder(markedEncoding(bytes) ?? declared, what, code);
  return decode(bytes) + decode();
}

/** Takes a text's bytes in pieces, and none at their end. */
export type Decode = (bytes?: Buffer) => string;

export function textDecoder(encoding: string, what: string, code: ErrorCode): Decode {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  return (bytes) => {
    try {
      decoder ??= new TextDecoder(encoding, { fatal: true });
      // Node 20 decodes Windows-1252 as Latin-1, losing "€" and curly quotes, unless it is streaming.
      return decoder.decode(bytes, { stream: bytes !== undefined });
    } catch {
      throw new ScriniumError(
        code,
        `${what} cannot be read as ${encoding.toUpperCase()} text. Save it as UTF-8.`,
      );
    }
  };
}
