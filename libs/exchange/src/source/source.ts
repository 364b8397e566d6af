import type { Readable } from 'node:stream';
import {
  type Datastream,
  type Declaration,
  type Field,
  pidFromUri,
  type Relation,
  type Rights,
  ScriniumError,
  type State,
} from '@scrinium/model';
import type { SourceGroup } from './read-groups.js';

/** Takes a datastream's bytes while its object is read. */
export type Keep<Kept> = (bytes: Readable) => Promise<Kept>;

/** A datastream in the source. It has `kept` bytes or a `url`, unless the object was read without its content. */
export interface SourceDatastream<Kept> extends Pick<
  Datastream,
  'id' | 'label' | 'state' | 'mimeType' | 'filename' | 'url' | 'size' | 'fedora'
> {
  created: string | undefined;
  lastModified: string | undefined;
  /** The checksums that the source recorded, such as `md5:<hex>`. They are not verified yet. */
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

/** The parts of an object that can restrict access to it. */
export interface SourceRules extends Pick<SourceObject, 'closedBy' | 'rights' | 'interpretation'> {
  relations: Relation[];
  datastreams: Pick<Datastream, 'id' | 'fedora'>[];
}

/** What an object means by the conventions of the system that kept it, such as Islandora. It leaves the object's own facts as they are. */
export interface Interpretation {
  /** The id of the content model here that answers to its own. A holder that has OCTETS and no members is its file. */
  model?: string | undefined;
  /** Whether the reader made its id, as from a path. Such an id is never its PID, and none of its identifiers. */
  hasMadeUpId?: boolean | undefined;
  /** By an id here, such as OCTETS: the source's datastream that is stored under that id too. */
  aliases?: Record<string, string> | undefined;
  /** The objects whose files are its captions. */
  captions?: string[] | undefined;
  /** Handles that led to it beside its id, such as `11353/10.42`. */
  handles?: string[] | undefined;
  /** What it is a member of, beside what Fedora's own relations say. Members with a position come first, by position. */
  holders?: { id: string; position?: number | undefined }[] | undefined;
  /** Whether its files come with it, as members whose ids begin with its own. One that does not come has been removed. */
  bringsItsFiles?: boolean | undefined;
  /** Who may see and read it, by the source's names. With these, only `closedBy` below and the object's RIGHTS close it further. */
  rights?: Rights | undefined;
  /** Descriptions of the rules that `rights` could not take in. They take the place of the object's own `closedBy`. */
  closedBy?: string[] | undefined;
  /** The predicates, the ids of models and the ids of datastreams whose meaning it has taken in. */
  understood?: string[] | undefined;
  /** The fields of its description that are kept only in the source's record. */
  unknownFields?: string[] | undefined;
  declared?: Declaration[] | undefined;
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
  /** The members' PIDs, in the order of COLLECTIONORDER. */
  order: string[];
  /** Descriptions of the object's access rules that cannot be translated, and so close it. */
  closedBy: string[];
  /** The resource that contains it. Whatever closes that closes this one too. */
  parent?: string | undefined;
  hasAcl?: boolean;
  /** The bytes of the object's RIGHTS, if they are known without reading its content. */
  rights?: Buffer | undefined;
  /** The N-Triples of a Fedora 6 resource, as they are stored. */
  triples?: Buffer | undefined;
  /** For a binary outside an archival group: the rules that it would impose on its parent as a datastream. */
  asDatastream?: SourceRules | undefined;
  warnings: string[];
  /** With `ignoreMissing`: the files, or versions of datastreams, whose content is not in the source. They are left out. */
  missing?: string[] | undefined;
  interpretation?: Interpretation | undefined;
}

export interface SourceItem {
  /** The item's location, which names it in the report if it cannot be read. No other item has it. */
  name: string;
  /** With `fields`, a source whose records cannot be read here adds a JSON-LD record that is written through them. */
  read<Kept>(keep?: Keep<Kept>, fields?: Field[]): Promise<SourceObject<Kept>>;
}

export interface Source {
  kind: string;
  /** The source's real path; for a single file, that of its folder. */
  place: string;
  /** Each call gives them all again, in the same order. */
  items(): AsyncIterable<SourceItem> | Iterable<SourceItem>;
  /** One of the items that `items` has given, for a source whose objects have `captions`. */
  itemNamed?(name: string): SourceItem;
  /** Remarks on the source as a whole. They are complete once all items have been read. */
  notes(): string[];
  /** The groups that its objects' rights name, where it has their members. They are complete once all items have been listed. */
  groups?(): Iterable<SourceGroup>;
  /** Removes what was unpacked to read it. */
  close?(): Promise<void>;
}

export interface SourceOptions {
  /** Whether an object is read without the content that the source lacks. Its access rules must be there all the same. */
  ignoreMissing?: boolean | undefined;
}

export const FEDORA_POLICIES_NOTE =
  "A repository's own policies are not in its store: Fedora 3's repository-wide XACML policies, Fedora 6's default ACL, " +
  'and its accounts and groups. Whatever only they kept closed is open here, so check that before others can reach the server.';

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

/** A time as ISO 8601 in UTC. A time without a zone is taken to be in UTC. */
export function timeOf(text: string | undefined): string | undefined {
  if (!text?.trim()) return undefined;
  const time = /^\d{4}-\d\d-\d\d/.test(text) ? Date.parse(/T[\d:.]+$/.test(text) ? `${text}Z` : text) : NaN;
  if (Number.isNaN(time)) throw unusable(`${JSON.stringify(text)} is no date.`);
  return new Date(time).toISOString();
}
