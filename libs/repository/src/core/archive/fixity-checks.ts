import { isDeepStrictEqual } from 'node:util';
import type { Catalog } from '@scrinium/catalog';
import {
  type Account,
  damageIn,
  type Fault,
  hexOf,
  isOutage,
  type LogEntry,
  ScriniumError,
  tellsOfShortage,
  yieldIfBusy,
} from '@scrinium/model';
import {
  type Finding,
  headOf,
  type Inventory,
  isArchived,
  isError,
  objectPath,
  passingChunks,
  type ReadOnlyStorage,
  SIDECAR,
} from '@scrinium/ocfl';
import pLimit from 'p-limit';
import type { DerivativeCache } from '../../platform/derivative-cache.js';
import type { Archive } from './archive.js';
import { objectId, lockKeyOf } from '../../platform/ids.js';
import type { StagedFile } from '../../platform/staging.js';
import { type Checked, checkObject } from './check-object.js';
import { datastreamsAmong } from './versions.js';
import type { DataFolder } from '../../platform/data-folder.js';

/** Told of each piece that is read. It can hold the reading back, or throw to end it. */
export type Pace = (bytes: number) => Promise<void> | void;

/** Checks stored objects against their digests, and records what it finds. */
export class FixityChecks {
  constructor(
    private readonly data: DataFolder,
    private readonly archive: Archive,
    private readonly catalog: Catalog,
    private readonly cache: DerivativeCache,
  ) {}

  /** Each ends with a write. */
  get checksAtOnce(): number {
    return this.archive.writesAtOnce;
  }

  /** Reads every version, in its turn among `reads`. Undefined if the object is purged meanwhile. */
  async check(
    id: string,
    agent: string,
    pace: Pace = () => undefined,
    reads = pLimit(1),
  ): Promise<LogEntry | undefined> {
    const [before, { findings, sound }] = await reads(
      async () => [await this.catalog.archived.find(id), await this.examine(id, pace)] as const,
    );
    const outcome = await this.archive.withLock([lockKeyOf(id)], async () => {
      const known = await this.catalog.archived.find(id);
      if (!known || known.began !== before?.began) return undefined;
      const inventory = await this.inventoryNow(id, sound);
      const describe = (finding: Finding) => faultOf(finding, inventory ?? undefined);
      const unchecked = findings.filter(isArchived).map(describe);
      const faults = [
        ...findings.filter(isError).map(describe),
        ...standingFaults(known.lastCheck, unchecked),
      ];
      const isLost = inventory !== null && headOf(inventory) < Math.max(known.version, 1);
      if (isLost && !faults.some(({ code }) => code === 'LOST'))
        faults.push({
          code: 'LOST',
          message: `the index knows version ${known.version}, but storage lacks it`,
        });
      // Another check has ended meanwhile, and only reading again tells which of the two saw today's bytes.
      const rival = known.lastCheck?.time === before.lastCheck?.time ? undefined : known.lastCheck;
      if (rival && !isDeepStrictEqual(rival.faults, faults)) return 'disputed';
      const check: LogEntry = { type: 'fixity', time: now(), agent, version: before.version, faults };
      if (unchecked.length > 0) check.unchecked = unchecked;
      await this.archive.note(id, check);
      // They may have been made of damaged bytes.
      const suspect = [...(damageIn(check) ?? []), ...(damageIn(known.lastCheck ?? undefined) ?? [])];
      await this.cache.evict(suspect.map(hexOf));
      return check;
    });
    return outcome === 'disputed' ? this.check(id, agent, pace, reads) : outcome;
  }

  /** Notes that files were put back, and checks the result. */
  async repaired(
    id: string,
    agent: string,
    outcome: Pick<LogEntry, 'mended' | 'faults'>,
  ): Promise<LogEntry | undefined> {
    await this.archive.withLock([lockKeyOf(id)], async () => {
      const version = (await this.catalog.archived.find(id))?.version ?? 0;
      await this.archive.note(id, { type: 'repair', time: now(), agent, version, ...outcome });
    });
    return this.check(id, agent);
  }

  /** Puts bytes that an owner has sent again in the place of their damaged copy. */
  async mendWith(caller: Account, pid: string, { file, digest }: StagedFile): Promise<void> {
    const id = objectId(pid);
    const mended = await this.archive.withLock([id], async () => {
      const [path] = (await this.archive.inventory(id))?.manifest[digest] ?? [];
      if (path) await this.data.root.storage.placeFile(`${objectPath(id)}/${path}`, { file });
      return path;
    });
    if (mended) await this.repaired(id, caller.username, { mended: [mended] });
  }

  /** Null if it cannot be read. The one that was found `sound` still holds if its sidecar is the same. */
  private async inventoryNow(id: string, sound: Checked['sound']): Promise<Inventory | undefined | null> {
    const { root } = this.data;
    try {
      const isSame =
        sound && sound.sidecar === String(await root.storage.read(`${objectPath(id)}/${SIDECAR}`));
      return isSame ? sound.inventory : await root.inventory(id);
    } catch (error) {
      if (isOutage(error)) throw error;
      return null;
    }
  }

  private async examine(id: string, pace: Pace): Promise<Checked> {
    await yieldIfBusy();
    const { storage } = this.data.root;
    // The validator takes any failure to read for damage.
    const stops: unknown[] = [];
    async function* paced(chunks: AsyncIterable<Buffer>) {
      for await (const chunk of chunks) {
        try {
          await pace(chunk.length);
        } catch (error) {
          stops.push(error);
          return;
        }
        yield chunk;
      }
    }
    const reader: ReadOnlyStorage = {
      list: (folder) => storage.list(folder),
      read: (path) => storage.read(path),
      async open(path) {
        return { stream: paced(passingChunks((await storage.open(path)).stream)) };
      },
    };
    const checked = await checkObject(this.data, objectPath(id), reader);
    if (stops.length > 0) throw stops[0];
    const shortage = checked.findings.filter(isError).find(({ message }) => tellsOfShortage(message));
    if (shortage) throw new ScriniumError('busy', `The check could not be made: ${shortage.message}`);
    return checked;
  }
}

export const now = (): string => new Date(Date.now()).toISOString();

/** Damage that was found in what cannot be read now has not gone away. Without a digest, the whole object is unchecked. */
function standingFaults(last: LogEntry | null, unchecked: Fault[]): Fault[] {
  return (last?.faults ?? []).filter((fault) =>
    unchecked.some(({ digest }) => digest === undefined || digest === fault.digest),
  );
}

function faultOf({ code, message, file }: Finding, inventory: Inventory | undefined): Fault {
  if (file === undefined) return { code, message };
  // A content file is named by its digest.
  const digest = file.slice(file.lastIndexOf('/') + 1);
  const paths = Object.values(inventory?.versions ?? {}).flatMap(({ state }) => state[digest] ?? []);
  return { code, message, digest: `sha512:${digest}`, datastreams: datastreamsAmong(paths) };
}
