import type { Catalog } from '@scrinium/catalog';
import {
  CHANGE_FILE,
  CHANGES_PER_LOG,
  type MemberChange,
  memberChangeSchema,
  ScriniumError,
} from '@scrinium/model';
import { contentOf, headOf, type NewVersion, type VersionInfo } from '@scrinium/ocfl';
import type { Archive } from '../archive/archive.js';
import { memberLogId } from '../../platform/ids.js';

/** The OCFL objects that hold a list's changes, one in each version. Call these while holding the list's object. */
export class MemberLog {
  constructor(
    private readonly archive: Archive,
    private readonly catalog: Catalog,
  ) {}

  async nextVersion(holder: string, change: MemberChange, info: VersionInfo): Promise<NewVersion> {
    const length = await this.catalog.members.logLength(holder);
    const id = memberLogId(holder, Math.floor(length / CHANGES_PER_LOG) + 1);
    const previous = await this.archive.inventory(id);
    if (headOf(previous) !== length % CHANGES_PER_LOG) {
      const message = `The stored members of ${holder} are not what the index knows. Run "scrinium verify", then "scrinium reindex".`;
      throw new ScriniumError('damaged', message);
    }
    const content = contentOf(`${JSON.stringify(memberChangeSchema.parse(change))}\n`);
    return { id, previous, files: new Map([[CHANGE_FILE, content]]), info };
  }

  /** One more than the index knows of, in case the last is damaged. */
  async idsOf(holder: string): Promise<string[]> {
    const logs = Math.ceil((await this.catalog.members.logLength(holder)) / CHANGES_PER_LOG) + 1;
    return Array.from({ length: logs }, (_, at) => memberLogId(holder, at + 1));
  }
}
