import { z } from 'zod';

export const CONTENTS_ID = 'CONTENTS';
export const DIRECTIONS = ['left-to-right', 'right-to-left'] as const;
export type Direction = (typeof DIRECTIONS)[number];

export const MAX_CONTENTS_DEPTH = 12;
export const MAX_CONTENTS_ENTRIES = 10_000;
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
  direction: z.enum(DIRECTIONS).optional(),
  items: z.array(entrySchema),
  pageLabels: z.array(markSchema),
});
export type StoredContents = z.infer<typeof storedContentsSchema>;
