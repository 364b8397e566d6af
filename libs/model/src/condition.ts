import type { ReviewState } from './review.js';
import type { Term, Years } from './search.js';

export interface Bound {
  value: string;
  isIncluded: boolean;
}

/** What one of a field's values must be. In `words` and `pattern`, `*` and `?` are wildcards. */
export type Test =
  | { is: 'present' }
  | { is: 'equal'; value: string }
  | { is: 'between'; from: Bound | undefined; to: Bound | undefined }
  | { is: 'like'; pattern: string }
  | { is: 'worded'; words: string };

export const PROPERTIES = ['pid', 'owner', 'model', 'state', 'created', 'lastModified'] as const;
export type Property = (typeof PROPERTIES)[number];

/** Which objects a search asks for. Each face translates its own query language into this. */
export type Condition =
  | { on: 'all' | 'any'; of: Condition[] }
  | { on: 'not'; of: Condition }
  | { on: 'restricted' | 'private' | 'held' | 'enclosed' }
  // The object itself names the caller, who does not own it.
  | { on: 'shared' }
  | { on: 'role'; action: 'deposit' | 'inspect' }
  | { on: 'review'; state: ReviewState }
  // The caller is a curator of its home.
  | { on: 'curated' }
  | { on: 'text'; term: Term; inContent: boolean }
  | { on: 'facet'; name: string; values: string[] }
  // The work's date overlaps them.
  | ({ on: 'years' } & Years)
  // The caller must be allowed to see that list. Its members of the models in `through` pass on their own.
  | { on: 'collection'; pid: string; through?: string[] | undefined }
  | { on: 'property'; name: Property; test: Test }
  | { on: 'field'; names: string[]; language?: string | undefined; test: Test }
  | { on: 'relation'; predicate: string; test: Test }
  | { on: 'holder' | 'member'; encloses: boolean; test: Test };

export type Order = { isDescending: boolean } & (
  | { by: 'property'; name: Property }
  | { by: 'title'; language?: string | undefined }
  | { by: 'position'; holder: string }
  | { by: 'score'; of: { condition: Condition; weight: number }[] }
);

export const allOf = (...of: Condition[]): Condition => ({ on: 'all', of });
export const anyOf = (...of: Condition[]): Condition => ({ on: 'any', of });
export const not = (of: Condition): Condition => ({ on: 'not', of });
export const propertyIs = (name: Property, value: string): Condition => ({
  on: 'property',
  name,
  test: { is: 'equal', value },
});

/** These fields tell of content, so only its readers find an object by them. */
export const CONTENT_FIELDS = { size: 'content_size', datastreams: 'content_datastreams' };

/** So that sizes compare as text. */
export const sortableSize = (size: number): string => String(size).padStart(16, '0');
