// Finds DSpace's packages in a source: the folders of Simple Archive Format, and METS with its files.
import { randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { isDiskFull, lastStepOf, messageOf, parentOf, quoted } from '@scrinium/model';
import { leavesBag } from '../archive/unpack.js';
import { unusable } from '../source/source.js';
import { TemporaryMap, TemporarySet } from '../source/temporary-map.js';
import {
  indexZip,
  keyIn,
  type ListedFile,
  type Listing,
  withoutEmptySteps,
  type ZipIndex,
  zipListing,
} from './listings.js';

/** A ZIP of AIPs has two. */
const MAX_ZIP_DEPTH = 2;

export const SAF_RECORD = 'dublin_core.xml';
export const METS_RECORD = 'mets.xml';

/** DSpace names an AIP for its object, as in `ITEM@123456789-7.zip`. */
export const isAipName = (name: string): boolean => /^(SITE|COMMUNITY|COLLECTION|ITEM)@/.test(name);

type Kind = 'saf' | 'mets' | 'zip';

/** What a file begins, by its name. */
export function kindOf(path: string): Kind | undefined {
  const name = lastStepOf(path);
  if (name === SAF_RECORD) return 'saf';
  if (/\.zip$/i.test(name)) return 'zip';
  return name.endsWith(METS_RECORD) || (isAipName(name) && name.endsWith('.xml')) ? 'mets' : undefined;
}

/** The files of one object. */
export class Package {
  /** Its path in the source. */
  readonly name: string;
  /** The name of the file that it was found by. */
  readonly record: string;
  private readonly folder: string;

  constructor(
    readonly kind: 'saf' | 'mets',
    private readonly listing: Listing,
    path: string,
  ) {
    this.folder = parentOf(path);
    this.record = lastStepOf(path);
    const isFolder = kind === 'saf' || this.record === METS_RECORD;
    this.name = (isFolder && (listing.name + this.folder).slice(0, -1)) || listing.name + path;
  }

  paths(): AsyncIterable<string> | Iterable<string> {
    return this.listing.paths(this.folder);
  }

  async find(path: string): Promise<ListedFile | undefined> {
    if (leavesBag(path)) throw unusable(`It names the file ${quoted(path)}, which is outside its folder.`);
    return this.listing.find(this.folder + withoutEmptySteps(path));
  }
}

/** A ZIP that cannot be opened. */
export interface Unopened {
  name: string;
  fault: string;
}

export class Packages {
  /** The files that belong to no package. */
  readonly others = new TemporarySet();
  /** By `keyIn`, as are the folders. */
  private readonly found = new TemporaryMap<Kind>();
  private readonly folders = new TemporaryMap<Kind>();
  private readonly index: ZipIndex = new TemporaryMap();
  /** By name: where each ZIP that was opened lies on disk, or why it could not be. */
  private readonly zips = new TemporaryMap<{ file: string } | Unopened>();
  private unpacked: string | undefined;

  private constructor(private readonly top: Listing) {}

  /** `only` is the path of a source that is one file. */
  static async in(top: Listing, only?: string): Promise<Packages> {
    const packages = new Packages(top);
    if (only === undefined) await packages.scan(top);
    else packages.found.set(keyIn(top.name, only), kindOf(only) ?? 'mets');
    return packages;
  }

  /** In the order of their paths. A file whose name `skips` takes is not even opened. */
  async *all(
    skips?: (name: string) => boolean,
    listing = this.top,
    depth = 0,
  ): AsyncGenerator<Package | Unopened> {
    for (const path of this.found.keysUnder(keyIn(listing.name, ''))) {
      const kind = this.found.get(keyIn(listing.name, path));
      if (!kind || path.split('/').some((step) => skips?.(step))) continue;
      if (kind !== 'zip') yield new Package(kind, listing, path);
      else {
        const zip = await this.zip(listing, path, depth + 1);
        if ('fault' in zip) yield zip;
        else yield* this.all(skips, zip, depth + 1);
      }
    }
  }

  async close(): Promise<void> {
    if (this.unpacked) await rm(this.unpacked, { recursive: true, force: true });
  }

  private async scan(listing: Listing): Promise<void> {
    for await (const path of listing.paths('')) {
      const name = lastStepOf(path);
      const key = keyIn(listing.name, parentOf(path));
      if (name === SAF_RECORD) this.folders.set(key, 'saf');
      else if (name === METS_RECORD && !this.folders.has(key)) this.folders.set(key, 'mets');
    }
    for await (const path of listing.paths('')) {
      if (this.isInPackage(listing, path)) continue;
      // An item that has lost its record is to be reported.
      const kind = lastStepOf(path) === 'contents' ? 'saf' : kindOf(path);
      if (kind) this.found.set(keyIn(listing.name, path), kind);
      else this.others.add(listing.name + path);
    }
  }

  /** An item's own files are never packages, whatever they hold. But the AIPs of a collection's items can lie beside its METS. */
  private isInPackage({ name }: Listing, path: string): boolean {
    let folder = '';
    for (const step of path.split('/')) {
      const kind = this.folders.get(keyIn(name, folder));
      if (kind === 'saf') return path !== folder + SAF_RECORD;
      if (kind === 'mets' && !isAipName(step)) return path !== folder + METS_RECORD;
      folder += `${step}/`;
    }
    return false;
  }

  private async zip(outer: Listing, path: string, depth: number): Promise<Listing | Unopened> {
    const name = outer.name + path;
    let zip = this.zips.get(name);
    if (!zip) {
      try {
        if (depth > MAX_ZIP_DEPTH)
          throw unusable(`It is a ZIP inside ${MAX_ZIP_DEPTH} others. Unpack those first.`);
        zip = { file: await this.onDisk(await outer.find(path)) };
        await indexZip(zip.file, `${name}/`, this.index);
        await this.scan(zipListing(zip.file, `${name}/`, this.index));
      } catch (error) {
        if (isDiskFull(error))
          throw unusable(`${tmpdir()} has no room for ${name}. Set TMPDIR, or unpack the source.`);
        zip = { name, fault: messageOf(error) };
      }
      this.zips.set(name, zip);
    }
    return 'fault' in zip ? zip : zipListing(zip.file, `${name}/`, this.index);
  }

  /** A ZIP is read from its end, so one inside another must be unpacked. */
  private async onDisk(file: ListedFile | undefined): Promise<string> {
    if (!file) throw unusable('It is no file.');
    if (file.path) return file.path;
    this.unpacked ??= await mkdtemp(join(tmpdir(), 'scrinium-dspace-'));
    const path = join(this.unpacked, randomUUID());
    await pipeline(file.chunks(), createWriteStream(path));
    return path;
  }
}
