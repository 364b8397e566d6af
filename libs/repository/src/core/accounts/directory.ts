import {
  type Account,
  clock,
  type Group,
  groupSchema,
  type Origin,
  ScriniumError,
  storedAccount,
} from '@scrinium/model';
import { contentOf, filesAt, headOf, type NewVersion } from '@scrinium/ocfl';
import { type Archive, versionInfo } from '../archive/archive.js';
import { accountId, groupId } from '../../platform/ids.js';
import { ACCOUNT_FILE, GROUP_FILE } from '../archive/loader.js';
import { arrivalLog } from '../archive/object-log.js';

/** Who changes accounts: a signed-in user, or the operator at the command line. */
export type Actor = Pick<Account, 'username' | 'admin'>;

export function demandAdmin(actor: Actor, what: string): void {
  if (!actor.admin) throw new ScriniumError('forbidden', `Only an admin may ${what}.`);
}

/** Writes accounts and groups to the archive. They are few, so all their changes take turns. */
export class Directory {
  constructor(private readonly archive: Archive) {}

  async changing<T>(work: () => Promise<T>): Promise<T> {
    return this.archive.withLock(['directory'], async () => {
      await this.archive.catchUp();
      return work();
    });
  }

  /** For work that only one machine must do at a time. */
  alone<T>(name: string, work: () => Promise<T>): Promise<T> {
    return this.archive.withLock([name], work);
  }

  /** A name stays taken when its record is deleted or damaged. */
  async isTaken(id: string): Promise<boolean> {
    return this.archive.has(id);
  }

  /** Saves all of them or none. Call it while `changing`. */
  async save(
    actor: Actor,
    message: string,
    accounts: Account[],
    groups: Group[] = [],
    origin?: Origin,
  ): Promise<void> {
    const info = versionInfo(actor.username, clock.timestamp(), message);
    const records = [
      ...accounts.map((one) => ({
        id: accountId(one.username),
        name: ACCOUNT_FILE,
        value: storedAccount(one),
      })),
      ...groups.map((one) => ({
        id: groupId(one.name),
        name: GROUP_FILE,
        value: groupSchema.parse(one),
      })),
    ];
    const versions: NewVersion[] = [];
    for (const { id, name, value } of records) {
      const previous = await this.archive.inventory(id);
      const content = contentOf(`${JSON.stringify(value, null, 2)}\n`);
      if (previous && filesAt(previous, headOf(previous)).get(name) === content.digest) continue;
      versions.push({
        id,
        previous,
        files: new Map([[name, content]]),
        info,
        logs: origin && arrivalLog(origin, info),
      });
    }
    await this.archive.commit(versions);
  }
}
