// What the packages of a source say of each other: who lists whom, and which groups there are.
import type { Interpretation } from '../source/source.js';
import { TemporaryMap, TemporaryMultiMap, TemporarySet } from '../source/temporary-map.js';
import { readMetsPackage } from './mets-package.js';
import { type Packages, SAF_RECORD } from './packages.js';
import { idOf } from './source-objects.js';

export class SiteStructure {
  /** The ids of the sites, which become no objects. */
  private readonly sites = new TemporarySet();
  /** The ids of the communities and collections. */
  readonly holders = new TemporarySet();
  /** The people and the groups that are directly in each group, by its name in DSpace. */
  readonly people = new TemporaryMap<string[]>();
  private readonly subgroups = new TemporaryMap<string[]>();
  /** By a child's id: its position and the name of the package that lists it. */
  private readonly places = new TemporaryMultiMap();
  /** By the names of their packages. */
  private readonly ids = new TemporaryMap<string>();

  /** It passes over what is an item by its name, and so most of a source. */
  static async of(packages: Packages): Promise<SiteStructure> {
    const structure = new SiteStructure();
    const { sites, holders, people, subgroups, places, ids } = structure;
    for await (const found of packages.all((name) => name.startsWith('ITEM@') || name === SAF_RECORD)) {
      if ('fault' in found || found.kind !== 'mets') continue;
      let position = 0;
      // A damaged package is reported when its turn comes.
      const object = await readMetsPackage(found, {
        child: (id) => places.add(id, JSON.stringify([found.name, ++position])),
        group(name, members) {
          if (!name) return;
          people.set(name, members.people);
          subgroups.set(name, members.groups);
        },
      }).catch(() => undefined);
      if (!object || object.type === 'ITEM') continue;
      ids.set(found.name, idOf(object, found.name));
      (object.type === 'SITE' ? sites : holders).add(idOf(object, found.name));
    }
    return structure;
  }

  /** Those that list it, and those that it names itself. */
  holdersOf(id: string, parents: string[]): NonNullable<Interpretation['holders']> {
    const positions = new Map<string, number | undefined>(parents.map((parent) => [parent, undefined]));
    for (const place of this.places.get(id)) {
      const [name, position] = JSON.parse(place) as [string, number];
      const holder = this.ids.get(name);
      if (holder) positions.set(holder, position);
    }
    return [...positions].flatMap(([holder, position]) =>
      this.isSite(holder) ? [] : { id: holder, position },
    );
  }

  /** The ids that some package lists. */
  children(): Iterable<string> {
    return this.places.keys();
  }

  groupsIn(name: string): string[] {
    const all = new Set([name]);
    for (const one of all) for (const inner of this.subgroups.get(one) ?? []) all.add(inner);
    return [...all];
  }

  /** A site's handle ends in 0, which tells it where its AIP is not in the source. */
  private isSite(id: string): boolean {
    return this.sites.has(id) || id.endsWith('/0');
  }
}
