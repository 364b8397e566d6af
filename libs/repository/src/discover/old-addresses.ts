import type { Catalog } from '@scrinium/catalog';
import { type Caller, codeOf, naturalOrder } from '@scrinium/model';
import type { Access } from '../core/access/access.js';
import type { ObjectView } from '../core/access/object-view.js';
import { type OldPath, parseOldPath } from './old-paths.js';

/** Without `datastream`, it is the object's page. */
export interface OldTarget {
  pid: string;
  datastream?: string;
  /** Whether the address had the file saved, and not shown. */
  download?: boolean;
}

type Bitstream = Extract<OldPath, { asks: 'bitstream' }>;

/** An object that the caller may know of. It has no `view` if they get only its tombstone or the notice of a hold. */
interface Known {
  pid: string;
  view?: ObjectView;
}

/** What the addresses of Islandora and DSpace mean here. It goes by the ids that imports recorded, which no depositor can write. */
export class OldAddresses {
  constructor(
    private readonly catalog: Catalog,
    private readonly access: Access,
  ) {}

  /** `path` is encoded as in a URL, and may have a query. What the caller may not see is undefined, like what never was. */
  async resolve(caller: Caller, path: string): Promise<OldTarget | undefined> {
    const asked = parseOldPath(path);
    if (!asked) return undefined;
    for (const id of asked.ids) {
      const known = await this.firstKnown(caller, await this.catalog.formerIds.pidsOf(id));
      if (!known) continue;
      const { pid, view } = known;
      if (asked.asks === 'object' || !view) return { pid };
      if (asked.asks === 'bitstream') {
        const member = await this.member(caller, id, asked);
        if (member?.view) return { pid: member.pid, datastream: 'OCTETS' };
        return fileOf(view, asked) ?? member;
      }
      const { datastream, download } = asked;
      return mayHave(view, datastream) ? { pid, datastream, download } : undefined;
    }
    return undefined;
  }

  /** A tombstone or a hold comes last, as an update may have put another object in its place. */
  private async firstKnown(caller: Caller, pids: string[]): Promise<Known | undefined> {
    let withdrawn: Known | undefined;
    for (const pid of pids) {
      try {
        return { pid, view: await this.access.view(caller, pid) };
      } catch (error) {
        if (codeOf(error) === 'gone' || codeOf(error) === 'held') withdrawn ??= { pid };
        else if (codeOf(error) !== 'not-found') throw error;
      }
    }
    return withdrawn;
  }

  /** The name decides, as Simple Archive Format does not keep sequence numbers. They only tell files of one name apart. */
  private async member(caller: Caller, item: string, asked: Bitstream): Promise<Known | undefined> {
    for (const name of asked.names.map((one) => encodeURIComponent(one))) {
      const found = await this.catalog.formerIds.below(item, name);
      const rank = (id: string) => Number(id !== `${item}/${asked.sequence ?? ''}/${name}`);
      found.sort((a, b) => rank(a.id) - rank(b.id) || naturalOrder(a.id, b.id));
      const known = await this.firstKnown(
        caller,
        found.map(({ pid }) => pid),
      );
      if (known) return known;
    }
    return undefined;
  }
}

/** Whoever may not read an object is not told which datastreams it has. They are sent on for any id, and refused there. */
const mayHave = (view: ObjectView, id: string): boolean =>
  !view.may('read') || view.datastreams.some((one) => one.id === id);

/** The item's only file, or one of another bundle. */
function fileOf(view: ObjectView, { names }: Bitstream): OldTarget | undefined {
  const named = view.datastreams.filter(
    ({ state, filename = '' }) => state !== 'Deleted' && names.includes(filename),
  );
  const isMain = !view.may('read') || named.some(({ id }) => id === 'OCTETS');
  const datastream = isMain ? 'OCTETS' : named[0]?.id;
  return datastream === undefined ? undefined : { pid: view.object.record.pid, datastream };
}
