import { z } from 'zod';
import { plainText } from './text.js';
import { recordLanguageOf } from './vocabularies/languages.js';
import { startsRightToLeft } from './right-to-left.js';

export const CONTENTS_ID = 'CONTENTS';
export const DIRECTIONS = ['left-to-right', 'right-to-left'] as const;
export type Direction = (typeof DIRECTIONS)[number];

/** The relation in which Islandora keeps a book's direction, as `lr` or `rl`. */
export const PAGE_PROGRESSION = 'http://islandora.ca/ontology/relsext#hasPageProgression';

export const MAX_CONTENTS_DEPTH = 12;
export const MAX_CONTENTS_ENTRIES = 10_000;
export const MAX_CONTENTS_BYTES = 4 * 1024 * 1024;
export const MAX_CONTENTS_LABEL = 1000;

const markSchema = z.object({
  label: z.string(),
  /** Through the whole object, when this was written. It counts where `member` is missing or has left. */
  page: z.int().min(1),
  /** The member that is this page, and the page in its file, so that the mark follows it when pages are moved. */
  member: z.object({ pid: z.string(), page: z.int().min(1) }).optional(),
});
/** A label for a page. */
export type Mark = z.infer<typeof markSchema>;

export interface StoredEntry extends Mark {
  items: StoredEntry[];
}

const entrySchema: z.ZodType<StoredEntry> = markSchema.extend({ items: z.lazy(() => z.array(entrySchema)) });

/** The datastream `CONTENTS`, in JSON. Released data must always fit this schema. */
export const storedContentsSchema = z.object({
  format: z.literal(1),
  /** The object's own, when this was written. Under another, it has moved, and its members' PIDs mean nothing. */
  pid: z.string().optional(),
  direction: z.enum(DIRECTIONS).optional(),
  items: z.array(entrySchema),
  pageLabels: z.array(markSchema),
});
export type StoredContents = z.infer<typeof storedContentsSchema>;

export interface ContentsEntry {
  label: string;
  page: number;
  items: ContentsEntry[];
}

/** With pages numbered through the whole object. */
export interface TableOfContents {
  direction: Direction;
  items: ContentsEntry[];
  pageLabels: { page: number; label: string }[];
}

const markInput = z.strictObject({ label: plainText(MAX_CONTENTS_LABEL).min(1), page: z.int().min(1) });

function entriesInput(depth: number): z.ZodType<ContentsEntry[]> {
  const tooDeep = `must be empty: contents have at most ${MAX_CONTENTS_DEPTH} levels`;
  const entries =
    depth > MAX_CONTENTS_DEPTH
      ? z.array(z.never(tooDeep))
      : z.array(markInput.extend({ items: entriesInput(depth + 1) }));
  return entries.default([]);
}

const countOf = (entries: ContentsEntry[]): number =>
  entries.reduce((sum, { items }) => sum + 1 + countOf(items), 0);

export const contentsInputSchema = z.strictObject({
  direction: z.enum(DIRECTIONS).optional(),
  items: entriesInput(1).refine(
    (entries) => countOf(entries) <= MAX_CONTENTS_ENTRIES,
    `has more than the limit of ${MAX_CONTENTS_ENTRIES} entries`,
  ),
  pageLabels: z
    .array(markInput)
    .max(MAX_CONTENTS_ENTRIES)
    .refine((marks) => new Set(marks.map(({ page }) => page)).size === marks.length, 'names a page twice')
    .default([]),
});
export type ContentsInput = z.infer<typeof contentsInputSchema>;

const RIGHT_TO_LEFT_LANGUAGES =
  'ara arc ckb div fas heb jpr jrb kas lad ota pus sam snd syc syr uig urd yid'.split(' ');

/** For a work whose contents state none: by its first language, or without one by its title's first letter. */
export function directionOf(language: string | undefined, title: string): Direction {
  const isRightToLeft = language
    ? RIGHT_TO_LEFT_LANGUAGES.includes(recordLanguageOf(language))
    : startsRightToLeft(title);
  return isRightToLeft ? 'right-to-left' : 'left-to-right';
}
