import { existsSync } from 'node:fs';
import { realpath } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { messageOf } from '@scrinium/model';
import type { SourceGroup } from '../source/read-groups.js';
import { type Source, type SourceItem, type SourceOptions, unusable } from '../source/source.js';
import { TemporaryMap, TemporarySet } from '../source/temporary-map.js';
import type { DspaceObject } from './dspace-object.js';
import { folderListing, type Listing } from './listings.js';
import { readMetsPackage } from './mets-package.js';
import {
  isAipName,
  kindOf,
  METS_RECORD,
  type Package,
  Packages,
  SAF_RECORD,
  type Unopened,
} from './packages.js';
import { ADMINISTRATOR, ANONYMOUS, groupNameOf } from './readers.js';
import { readSafItem } from './saf.js';
import { SiteStructure } from './site-structure.js';
import { idOf, sourceItemsOf } from './source-objects.js';

const NO_POLICIES =
  "Simple Archive Format and SIPs carry no policies of items, bundles or collections, and DSpace's export writes none of files. " +
  'Whatever only policies kept closed is open here. If the site has such items, export it as AIPs.';
const NOT_DISCOVERABLE =
  'No export of DSpace says which items are not discoverable. Those that anyone may read are in search here, ' +
  'unless they have a field such as local.discoverable with the value false.';

const failed = (name: string, reason: string): SourceItem => ({
  name,
  read: () => Promise.reject(unusable(reason)),
});

/** Simple Archive Format names an item's collections, and says nothing else of them. */
function bareCollection(id: string): DspaceObject {
  return {
    type: 'COLLECTION',
    parents: [],
    values: [{ field: 'dc.title', text: `Collection ${id.replace(/^.*:/, '')}` }],
    unknownFields: [],
    isWithdrawn: false,
    bitstreams: [],
    records: new Map(),
    warnings: ['The source has only its id, so it needs a title.'],
  };
}

export class DspaceSource implements Source {
  readonly kind = 'DSpace export';
  private structure: Promise<SiteStructure> | undefined;
  private readonly ids = new TemporarySet();
  private readonly safCollections = new TemporarySet();
  private readonly absent = new TemporarySet();
  /** By their names here. */
  private readonly namedGroups = new TemporaryMap<string[]>();
  private hasSite = false;
  private lacksPolicies = false;

  constructor(
    readonly place: string,
    readonly packages: Packages,
    private readonly options: SourceOptions,
  ) {}

  async *items(): AsyncGenerator<SourceItem> {
    const structure = await (this.structure ??= SiteStructure.of(this.packages));
    for await (const found of this.packages.all())
      yield* 'fault' in found
        ? [failed(found.name, found.fault)]
        : await this.itemsIn(found, structure).catch((error: unknown) => [
            failed(found.name, messageOf(error)),
          ]);
    for (const id of this.safCollections)
      if (!this.ids.has(id)) yield* this.itemsOf(bareCollection(id), id, id, structure);
    for (const id of structure.children()) if (!this.ids.has(id)) this.absent.add(id);
  }

  notes(): string[] {
    const { others } = this.packages;
    return [
      this.absent.size > 0 &&
        `These are named as members or as holders, but are not in the source or cannot be read: ${this.absent.listed()}.`,
      others.size > 0 && `These files belong to no item, and were passed over: ${others.listed()}.`,
      this.hasSite &&
        "The site's AIP becomes no object. Of its groups and accounts, only those come in that a policy lets read.",
      this.lacksPolicies && NO_POLICIES,
      NOT_DISCOVERABLE,
    ].filter((note) => note !== false);
  }

  *groups(): Generator<SourceGroup> {
    for (const [id, members] of this.namedGroups) yield { id, members };
  }

  close(): Promise<void> {
    return this.packages.close();
  }

  private async itemsIn(found: Package, structure: SiteStructure): Promise<SourceItem[]> {
    const object = await (found.kind === 'saf' ? readSafItem(found) : readMetsPackage(found));
    this.hasSite ||= object.type === 'SITE';
    if (object.type === 'SITE') return [];
    const id = idOf(object, found.name);
    this.ids.add(id);
    this.lacksPolicies ||= object.policies === undefined;
    if (found.kind === 'saf') for (const parent of object.parents) this.safCollections.add(parent);
    return this.itemsOf(object, found.name, id, structure);
  }

  /** Only a group that lets someone read is imported, so that a site's other accounts stay out. */
  private groupsIn(group: string, structure: SiteStructure): string[] {
    const names = structure.groupsIn(group);
    for (const name of names.includes(ANONYMOUS) ? [] : names) {
      if (name === ADMINISTRATOR || this.namedGroups.has(groupNameOf(name))) continue;
      const people = structure.people.get(name);
      if (people) this.namedGroups.set(groupNameOf(name), people);
    }
    return names;
  }

  private itemsOf(object: DspaceObject, name: string, id: string, structure: SiteStructure): SourceItem[] {
    const holders = structure.holdersOf(id, object.parents);
    const absentHolders = holders
      .map((holder) => holder.id)
      .filter((holder) => !structure.holders.has(holder) && !this.safCollections.has(holder));
    for (const holder of absentHolders) this.absent.add(holder);
    return sourceItemsOf(object, {
      name,
      id,
      holders,
      absentHolders,
      groupsIn: (group) => this.groupsIn(group, structure),
      ignoreMissing: this.options.ignoreMissing ?? false,
    });
  }
}

/** Other systems write METS and ZIPs too, so only DSpace's own marks count. */
async function isOfDspace(found: Package | Unopened): Promise<boolean> {
  if (isAipName(basename(found.name))) return true;
  if ('fault' in found) return false;
  if (found.kind === 'saf') return found.record === SAF_RECORD;
  try {
    for await (const start of (await found.find(found.record))?.chunks() ?? [])
      return /<(\w+:)?mets\s[^>]*\b(PROFILE|TYPE)\s*=\s*["'][^"'>]*dspace/i.test(
        start.toString('latin1', 0, 16_384).replaceAll('\0', ''),
      );
  } catch {
    // What cannot be read shows nothing.
  }
  return false;
}

/** It looks at names alone, so that a large store of another kind costs little. */
async function mayHoldPackages(listing: Listing): Promise<boolean> {
  for await (const path of listing.paths('')) if (kindOf(path)) return true;
  return false;
}

/** Simple Archive Format, AIPs and SIPs, in folders and ZIPs. Undefined if there is none of them. */
export async function dspaceSource(
  given: string,
  isFolder: boolean,
  options: SourceOptions,
): Promise<Source | undefined> {
  const path = await realpath(given);
  if (!isFolder && basename(path) === SAF_RECORD) return dspaceSource(dirname(path), true, options);
  // One item's folder counts as a single file does, so that the item has the same id as in the folder above.
  const isPackage = isFolder && [SAF_RECORD, METS_RECORD].some((name) => existsSync(join(path, name)));
  const place = isFolder && !isPackage ? path : dirname(path);
  const top = isPackage ? folderListing(path, `${basename(path)}/`) : folderListing(place, '');
  if (isFolder && !(await mayHoldPackages(top))) return undefined;
  const packages = await Packages.in(top, isFolder ? undefined : basename(path));
  let isRecognised = false;
  try {
    for await (const found of packages.all()) {
      if ((isRecognised = await isOfDspace(found))) return new DspaceSource(place, packages, options);
      if ('fault' in found && !isFolder && found.name === basename(path)) throw unusable(found.fault);
    }
    return undefined;
  } finally {
    if (!isRecognised) await packages.close();
  }
}
