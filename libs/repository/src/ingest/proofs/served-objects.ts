import type { Catalog } from '@scrinium/catalog';
import { type Account, originKey, pidFromUri, SYSTEM_USER } from '@scrinium/model';
import type { StorageRoot } from '@scrinium/ocfl';
import { Access } from '../../core/access/access.js';
import { Loader } from '../../core/archive/loader.js';
import type { ContentModels } from '../../core/models/content-models.js';
import { OldAddresses, type OldTarget } from '../../discover/old-addresses.js';
import { objectId } from '../../platform/ids.js';
import { ServedObject } from './served-object.js';

export interface Holdings {
  catalog: Catalog;
  root: StorageRoot;
  models: ContentModels;
}

/** Old addresses are followed as an admin, since who may open them is compared by itself. */
const OPERATOR: Account = {
  format: 1,
  username: SYSTEM_USER,
  name: '',
  email: '',
  admin: true,
  disabled: false,
  groups: [],
  faculty: [],
  department: [],
  affiliation: [],
  created: '',
};

/** Fedora's and PHAIDRA's own addresses, which lead to whatever has that PID here. */
const BY_PID = /^\/(?:fedora\/objects|detail)\/([^/]+)$/;

/** The objects here that came from one source. */
export class ServedObjects {
  private readonly access: Access;
  private readonly addresses: OldAddresses;
  private readonly loader: Loader;
  /** What the origins of all of them start with. */
  private readonly prefix: string;

  constructor(
    private readonly holdings: Holdings,
    source: string,
  ) {
    this.access = new Access(holdings.catalog);
    this.addresses = new OldAddresses(holdings.catalog, this.access);
    this.loader = new Loader(holdings.root);
    this.prefix = originKey({ repository: source, id: '' }) ?? '';
  }

  async find(id: string): Promise<ServedObject | undefined> {
    const row = await this.holdings.catalog.archived.findByOrigin(this.prefix + id);
    return row && this.at(pidFromUri(row.id) ?? '');
  }

  async at(pid: string): Promise<ServedObject | undefined> {
    const { catalog, models } = this.holdings;
    const object = await catalog.objects.find(pid);
    if (!object) return undefined;
    return new ServedObject(
      { catalog, loader: this.loader, sourceIdOf: (other) => this.sourceIdOf(other) },
      await this.access.viewOf(undefined, object),
      models.of(object.record).fields,
    );
  }

  /** Their ids at the source. */
  async *ids(): AsyncGenerator<string> {
    for await (const { id, origin } of this.holdings.catalog.archived.withOrigin(this.prefix)) {
      const own = this.idIn(origin);
      if (own !== undefined && pidFromUri(id)) yield own;
    }
  }

  /** Where an old address leads. */
  async follow(path: string): Promise<OldTarget | undefined> {
    const [, pid] = BY_PID.exec(path) ?? [];
    if (pid === undefined) return this.addresses.resolve(OPERATOR, path);
    const object = await this.holdings.catalog.objects.find(decodeURIComponent(pid));
    return object && { pid: object.record.pid };
  }

  private async sourceIdOf(pid: string): Promise<string | undefined> {
    return this.idIn((await this.holdings.catalog.archived.find(objectId(pid)))?.origin);
  }

  /** No id has a space, so one with a space is from a source whose name only starts like this one's. */
  private idIn(origin: string | null | undefined): string | undefined {
    const id = origin?.startsWith(this.prefix) ? origin.slice(this.prefix.length) : undefined;
    return id?.includes(' ') ? undefined : id;
  }
}
