import {
  CHANGE_FILE,
  CHANGES_PER_LOG,
  type MemberChange,
  memberChangeSchema,
  ScriniumError,
} from '@scrinium/model';
import { contentOf, headOf, type NewVersion, type VersionInfo } from '@scrinium/ocfl';
import { memberLogId } from '../../platform/ids.js';
import type { Archive } from '../archive/archive.js';

// A list's changes are kept in OCFL objects of their own, one in each version. The list's holder must be locked.

export async function nextLogVersion(
  archive: Archive,
  holder: string,
  change: MemberChange,
  info: VersionInfo,
): Promise<NewVersion> {
  const length = await archive.memberLogLength(holder);
  const id = memberLogId(holder, Math.floor(length / CHANGES_PER_LOG) + 1);
  const previous = await archive.inventory(id);
  if (headOf(previous) !== length % CHANGES_PER_LOG) {
    const message = `The stored members of ${holder} are not what the index knows. Run "scrinium verify", then "scrinium reindex".`;
    throw new ScriniumError('damaged', message);
  }
  const content = contentOf(`${JSON.stringify(memberChangeSchema.parse(change))}\n`);
  return { id, previous, files: new Map([[CHANGE_FILE, content]]), info };
}

/** One more than the index knows of, in case the last is damaged. None for an object that never had members. */
export async function memberLogIds(archive: Archive, holder: string): Promise<string[]> {
  const length = await archive.memberLogLength(holder);
  const logs = length === 0 ? 0 : Math.ceil(length / CHANGES_PER_LOG) + 1;
  return Array.from({ length: logs }, (_, at) => memberLogId(holder, at + 1));
}
