import {
  type Package,
  type Packages,
  TemporaryMap,
  TemporaryMultiMap,
  TemporarySet,
  type Unopened,
  unusable,
} from '@scrinium/exchange';
import type { Expectation, Expectations, ExpectedItem, ExpectedMember } from '../expectation.js';
import { YES } from '../permissions.js';
import { expectedIn, idOf } from './package-expectations.js';
import { rawMets } from './raw-mets.js';
import type { RawPackage } from './raw-package.js';
import { rawSaf } from './raw-saf.js';

const NO_POLICIES =
  'Some items come without their policies, as Simple Archive Format and SIPs have none. ' +
  'The proof takes them to have been open, unless their fields or their contents say otherwise.';

/** What DSpace's exports say of their communities, collections and items. */
export class DspaceExpectations implements Expectations {
  private readonly ids = new TemporarySet();
  /** By holder: the members that name it. */
  private readonly naming = new TemporaryMultiMap();
  /** By holder: the members that it lists. */
  private readonly listed = new TemporaryMap<string[]>();
  /** Those that Simple Archive Format names, and says nothing else of. */
  private readonly collections = new TemporarySet();
  private readonly publicGroups = new Set(['Anonymous']);
  private lacksPolicies = false;

  constructor(private readonly packages: Packages) {}

  async survey(progress: (count: number) => void): Promise<number> {
    const groupsAround = new TemporaryMultiMap();
    let count = 0;
    for await (const found of this.packages.all()) {
      progress(count);
      // One that cannot be read is named when its turn comes.
      const raw = await this.read(found).catch(() => undefined);
      for (const [outer, inner] of raw?.groups ?? []) groupsAround.add(inner, outer);
      if (raw?.type === 'SITE') continue;
      count += raw ? this.itemsIn(raw, found.name).length : 1;
      if (raw) this.note(raw, found);
    }
    for (const group of this.publicGroups)
      for (const outer of groupsAround.get(group)) this.publicGroups.add(outer);
    for (const id of this.collections) if (this.ids.has(id)) this.collections.delete(id);
    return count + this.collections.size;
  }

  async *items(): AsyncGenerator<ExpectedItem> {
    for await (const found of this.packages.all()) {
      const { name } = found;
      yield* await this.read(found).then(
        (raw) => (raw.type === 'SITE' ? [] : this.itemsIn(raw, name)),
        (error: unknown) => [{ name, read: () => Promise.reject(error as Error) }],
      );
    }
    for (const id of this.collections) yield { name: id, read: () => Promise.resolve(this.collection(id)) };
  }

  notes(): string[] {
    return this.lacksPolicies ? [NO_POLICIES] : [];
  }

  private async read(found: Package | Unopened): Promise<RawPackage> {
    if ('fault' in found) throw unusable(found.fault);
    return found.kind === 'saf' ? rawSaf(found) : rawMets(found, this.publicGroups);
  }

  private note(raw: RawPackage, found: Package | Unopened): void {
    const id = idOf(raw, found.name);
    this.ids.add(id);
    this.lacksPolicies ||= !raw.hasPolicies;
    if (raw.children.length > 0) this.listed.set(id, raw.children);
    for (const parent of raw.parents) {
      this.naming.add(parent, id);
      if ('kind' in found && found.kind === 'saf') this.collections.add(parent);
    }
  }

  private itemsIn(raw: RawPackage, name: string): ExpectedItem[] {
    const id = idOf(raw, name);
    return expectedIn(raw, id, name, () => this.membersOf(id));
  }

  /** One that is listed counts even if its package is not in the source, so that a lost package is named. */
  private membersOf(holder: string): ExpectedMember[] {
    const listed = new Set(this.listed.get(holder));
    const others = this.naming.get(holder).filter((id) => !listed.has(id));
    return [...[...listed].map((id, position) => ({ id, position })), ...others.map((id) => ({ id }))];
  }

  private collection(id: string): Expectation {
    const handles = id.startsWith('hdl:') ? [id] : [];
    return {
      id,
      label: '',
      files: [],
      missing: [],
      description: [],
      members: this.membersOf(id),
      identifiers: handles,
      addresses: handles.map((handle) => ({ path: handle.replace('hdl:', '/handle/') })),
      see: YES,
    };
  }
}
