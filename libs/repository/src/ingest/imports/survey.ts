import {
  REPOSITORY_ROOT,
  type Source,
  type SourceObject,
  TemporaryMap,
  TemporaryMultiMap,
  TemporarySet,
} from '@scrinium/exchange';
import { isPid, messageOf, type Relation } from '@scrinium/model';
import type { ContentModels } from '../../core/models/content-models.js';
import { idIn, membershipIn, namesLicence } from '../../core/models/foreign-relations.js';
import { closersOf } from './closers.js';
import { type Entry, entryOf } from './entry.js';

const byNumber = new Intl.Collator('en', { numeric: true }).compare;

/** What a first reading of a source has found. It is kept on disk. */
export class Survey {
  /** By id. */
  readonly entries = new TemporaryMap<Entry>();
  /** By the names of their items, until they have had their turn. */
  readonly ids = new TemporaryMap<string>();
  /** The reasons, by the names of their items. */
  readonly unreadable = new TemporaryMap<string>();
  /** By holder. */
  readonly members = new TemporaryMultiMap();
  readonly licences = new TemporarySet();
  /** The PIDs that relations point to. */
  readonly named = new TemporarySet();
  /** By holder: the order that it states. */
  private readonly orders = new TemporaryMap<string[]>();
  /** By holder and member: the position that the member states. */
  private readonly positions = new TemporaryMap<number>();

  get size(): number {
    return this.entries.size + this.unreadable.size;
  }

  /** Reads every object once, without its content. `progress` may throw, to stop. */
  async read(source: Source, models: ContentModels, progress: () => void): Promise<void> {
    const closedByBinaries = new TemporaryMultiMap();
    for await (const item of source.items()) {
      progress();
      try {
        const object = await item.read();
        this.add(object, entryOf(item.name, object, models));
        const { parent = REPOSITORY_ROOT, asDatastream } = object;
        for (const reason of asDatastream ? closersOf(asDatastream) : [])
          closedByBinaries.add(parent === REPOSITORY_ROOT ? object.id : parent, reason);
      } catch (error) {
        this.unreadable.set(item.name || '.', messageOf(error));
      }
    }
    for (const id of closedByBinaries.keys()) {
      const entry = this.entries.get(id);
      if (entry) this.entries.set(id, { ...entry, closedByBinaries: closedByBinaries.get(id) });
    }
    for (const { id, parent = REPOSITORY_ROOT } of this.entries.values()) {
      if (parent === REPOSITORY_ROOT) continue;
      for (const holder of [parent, this.entries.get(parent)?.membershipResource ?? parent])
        this.members.add(holder, id);
    }
  }

  noteRelation(id: string, relation: Relation, makesMembers = true): void {
    const target = idIn(relation);
    const way = makesMembers && membershipIn(relation);
    if (!target) return;
    if (isPid(target)) this.named.add(target);
    if (way) this.members.add(way === 'to holder' ? target : id, way === 'to holder' ? id : target);
    if (namesLicence(relation)) this.licences.add(target);
  }

  /** In the order that the holder states, then by the positions that they state, and then by their ids. */
  membersOf(holder: string): string[] {
    const ranked = this.members
      .get(holder)
      .map((id) => ({ id, position: this.positions.get(`${holder} ${id}`) ?? Number.MAX_VALUE }))
      .sort((a, b) => a.position - b.position || byNumber(a.id, b.id));
    return [...new Set([...(this.orders.get(holder) ?? []), ...ranked.map(({ id }) => id)])];
  }

  private add({ id, latest, order, interpretation }: SourceObject, entry: Entry): void {
    const twin = this.entries.get(id);
    if (twin) throw new Error(`It holds ${id}, as ${twin.name} does.`);
    this.entries.set(id, entry);
    this.ids.set(entry.name, id);
    if (order.length > 0) this.orders.set(id, order);
    for (const relation of latest.relations) this.noteRelation(id, relation);
    for (const { id: holder, position } of interpretation?.holders ?? []) {
      this.members.add(holder, id);
      if (position !== undefined && Number.isFinite(position))
        this.positions.set(`${holder} ${id}`, position);
    }
  }
}
