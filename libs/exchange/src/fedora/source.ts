import type { Readable } from 'node:stream';
import { type Datastream, pidFromUri, type Relation, ScriniumError, type State } from '@scrinium/model';

/** Takes a datastream's bytes while its object is read. */
export type Keep<Kept> = (bytes: Readable) => Promise<Kept>;

/** It has `kept` bytes or a `url`, unless the object was read without keeping anything. */
export interface SourceDatastream<Kept> extends Pick<
  Datastream,
  'id' | 'label' | 'state' | 'mimeType' | 'filename' | 'url' | 'size' | 'fedora'
> {
  created: string | undefined;
  lastModified: string | undefined;
  /** Those that the source recorded, as `md5:<hex>`. They are yet to be checked. */
  checksums: string[];
  kept?: Kept | undefined;
}

export interface SourceVersion<Kept> {
  time: string | undefined;
  author: string | undefined;
  message: string | undefined;
  label: string;
  state: State;
  owner: string;
  relations: Relation[];
  datastreams: SourceDatastream<Kept>[];
}

/** All in an object that can close it. */
export interface SourceRules extends Pick<SourceObject, 'closedBy' | 'rights'> {
  relations: Relation[];
  datastreams: Pick<Datastream, 'id' | 'fedora'>[];
}

/** An object as another repository holds it. */
export interface SourceObject<Kept = unknown> {
  /** A PID, or else a URI. */
  id: string;
  created: string | undefined;
  lastModified: string | undefined;
  /** Oldest first. */
  versions: SourceVersion<Kept>[];
  latest: SourceVersion<Kept>;
  /** As COLLECTIONORDER has them. */
  order: string[];
  /** The rules in it that cannot be translated, in words. */
  closedBy: string[];
  /** The resource that contains it. Whatever closes that closes this one too. */
  parent?: string | undefined;
  hasAcl?: boolean;
  /** The bytes of its RIGHTS, where a survey can tell them. */
  rights?: Buffer | undefined;
  /** For a binary outside an archival group: what it would say of its parent, were it a datastream of that. */
  asDatastream?: SourceRules | undefined;
  warnings: string[];
}

export interface SourceItem {
  /** Where it is, for when it cannot even be read. */
  name: string;
  read<Kept>(keep?: Keep<Kept>): Promise<SourceObject<Kept>>;
}

export interface Source {
  kind: string;
  /** Its real path; that of its folder, for a single file. */
  place: string;
  items: AsyncIterable<SourceItem> | SourceItem[];
  /** Whole once all items have been read. */
  notes(): string[];
}

/** The id of a Fedora 6 repository's own root, which is no object. */
export const REPOSITORY_ROOT = 'info:fedora';

export const sourceIdOf = (uri: string): string => pidFromUri(uri) ?? uri.replace(/\/$/, '');

export const unusable = (message: string): ScriniumError => new ScriniumError('invalid-source', message);

/** Fedora writes a state as a letter or as a word. */
export function stateOf(text: string | undefined): State {
  const state = (['Active', 'Inactive', 'Deleted'] as const).find((name) =>
    [name.toLowerCase(), name.charAt(0).toLowerCase()].includes(
      text?.replace(/.*#/, '').trim().toLowerCase() || 'a',
    ),
  );
  if (state) return state;
  throw unusable(`Its state ${JSON.stringify(text)} is none of Active, Inactive and Deleted.`);
}

/** In UTC, which a time without a zone is taken to be in. */
export function timeOf(text: string | undefined): string | undefined {
  if (!text?.trim()) return undefined;
  const time = /^\d{4}-\d\d-\d\d/.test(text) ? Date.parse(/T[\d:.]+$/.test(text) ? `${text}Z` : text) : NaN;
  if (Number.isNaN(time)) throw unusable(`${JSON.stringify(text)} is no date.`);
  return new Date(time).toISOString();
}
