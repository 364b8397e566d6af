import { quoted, ScriniumError } from '@scrinium/model';
import { digestsOf, streamOf } from '@scrinium/ocfl';
import type { StagedFile } from '../../platform/staging.js';

const CHECKSUM_LENGTHS = new Map([
  ['md5', 32],
  ['sha1', 40],
  ['sha256', 64],
  ['sha512', 128],
]);

export interface Checksum {
  algorithm: string;
  hex: string;
}

export function parseChecksum(text: string): Checksum {
  const [, name = '', hex = ''] = /^([a-z0-9-]+):\s*([0-9a-f]+)$/.exec(text.trim().toLowerCase()) ?? [];
  const algorithm = name.replace('-', '');
  if (CHECKSUM_LENGTHS.get(algorithm) === hex.length) return { algorithm, hex };
  throw new ScriniumError(
    'invalid-request',
    `The checksum ${quoted(text)} is not md5, sha1, sha256 or sha512, a colon, and a whole digest in hex.`,
  );
}

export async function verifyChecksum(staged: StagedFile, { algorithm, hex }: Checksum): Promise<void> {
  const found =
    algorithm === 'sha512'
      ? staged.digest
      : (await digestsOf(streamOf(staged.file), [algorithm])).get(algorithm);
  if (found === hex) return;
  throw new ScriniumError(
    'checksum-mismatch',
    `The ${algorithm} checksum of the bytes received is ${found ?? ''}, not ${hex}. Nothing was stored.`,
  );
}

export const checksumText = ({ algorithm, hex }: Checksum): string => `${algorithm}:${hex}`;
