import type { Entry } from '../storage.js';

/** A breach of the OCFL specification, with its code: E for an error, W for a warning. */
export interface Finding {
  code: string;
  message: string;
  /** The content path of a file that is missing or damaged. */
  file?: string;
}

export type Report = (code: string, message: string, file?: string) => void;

/** Our own warning, for what is in cold storage and so could not be checked. */
export const ARCHIVED = 'W-ARCHIVED';

export const isArchived = ({ code }: Finding): boolean => code === ARCHIVED;

export function isError(finding: Finding): boolean {
  return !finding.code.startsWith('W');
}

const REGISTERED_EXTENSIONS = [
  '0001-digest-algorithms',
  '0002-flat-direct-storage-layout',
  '0003-hash-and-id-n-tuple-storage-layout',
  '0004-hashed-n-tuple-storage-layout',
  '0005-mutable-head',
  '0006-flat-omit-prefix-storage-layout',
  '0007-n-tuple-omit-prefix-storage-layout',
  '0008-schema-registry',
  '0009-digest-algorithms',
  '0010-differential-n-tuple-omit-prefix-storage-layout',
  '0011-direct-clean-path-layout',
  '0012-hash-and-no-prefix-id-n-tuple-storage-layout',
  'initial',
];

export function isRegisteredExtension(name: unknown): boolean {
  return typeof name === 'string' && REGISTERED_EXTENSIONS.includes(name);
}

/** Objects and storage roots have the same rules for `extensions`, under different codes. */
export function checkExtensions(
  entries: Entry[],
  codes: { file: string; unknown: string },
  report: Report,
): void {
  for (const { name, kind } of entries) {
    if (kind !== 'folder') report(codes.file, `extensions/${name} is not a folder`);
    else if (!isRegisteredExtension(name))
      report(codes.unknown, `extensions/${name} is not a registered extension`);
  }
}
