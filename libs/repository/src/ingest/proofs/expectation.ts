import type { State } from '@scrinium/model';
import type { SourceContent } from './source-content.js';

// What a source's own files say of its objects. Nothing here comes from the importer's translation.

/** `unknown` where the source has a rule that cannot be evaluated. */
export type Answer = 'yes' | 'no' | 'unknown';

/** Whether a visitor could do something at the source. */
export interface Permission {
  answer: Answer;
  /** Why not, or why that is unknown, as a clause such as "it is under embargo until 2031-05-01". */
  because?: string | undefined;
}

export interface ExpectedVersion {
  /** The source's id of this version, if it has one. */
  name?: string | undefined;
  /** It has content, or else a `url`. */
  content?: SourceContent | undefined;
  url?: string | undefined;
}

export interface ExpectedFile {
  /** What the source calls it. Declarations name it so. */
  name: string;
  /** Its datastream here. Without one, any datastream with its latest bytes will do. */
  id?: string | undefined;
  /** Oldest first. */
  versions: ExpectedVersion[];
  /** The source has it only in earlier versions of the object. */
  isRemoved?: boolean | undefined;
  /** It must be OCTETS here too. */
  isMain?: boolean | undefined;
  read: Permission;
}

export interface ExpectedValue {
  /** The source's name of the field, such as `dc.title`. Declarations name it so. */
  field: string;
  text: string;
  /** The datastream that holds it at the source. */
  record?: string | undefined;
  /** Where it must stand here, in one at least: ids of fields, keys of the record, predicates or `label`. By default, anywhere. */
  fields?: string[] | undefined;
  /** It is put together of parts, so its punctuation and spaces may be other here. */
  isJoined?: boolean | undefined;
  /** It must be in no field that a visitor reads. */
  isPrivate?: boolean | undefined;
}

export interface ExpectedMember {
  id: string;
  /** Only members whose positions differ have an order. */
  position?: number | undefined;
}

export interface ExpectedAddress {
  /** Such as `/handle/123/4`. */
  path: string;
  /** The `name` of the file that it must lead to. Without one, it must lead to the object. */
  file?: string | undefined;
}

/** What an object of the source is expected to be here. Its JSON changes whenever the object does, and only then. */
export interface Expectation {
  /** As in its origin here. */
  id: string;
  label: string;
  /** Active by default. */
  state?: State | undefined;
  files: ExpectedFile[];
  /** The files, or versions of files, whose content the source itself lacks. */
  missing: string[];
  description: ExpectedValue[];
  members: ExpectedMember[];
  /** Its old PID, handles and DOIs, such as `demo:1`, `hdl:123/4` or `doi:10.1234/5`. */
  identifiers: string[];
  addresses: ExpectedAddress[];
  /** Whether a visitor could see it and its description. */
  see: Permission;
}

export interface ExpectedItem {
  /** Names it in the report if it cannot be read. No other item has it. */
  name: string;
  /** It throws if the item cannot be read. */
  read(): Promise<Expectation>;
}

export interface Expectations {
  /** Reads what must be known of all objects first, and gives the number of items. `progress` throws to stop. */
  survey(progress: (count: number) => void): Promise<number>;
  /** After the survey: an item for each object that is expected here. */
  items(): AsyncIterable<ExpectedItem> | Iterable<ExpectedItem>;
  /** After the survey: what a reader of the report must know of the source as a whole. */
  notes?(): string[];
}
