import { z } from 'zod';
import type { ContentModel } from './content-model.js';

export const CHANGE_FILE = 'change.json';
/** An inventory grows with every version, so a list's changes go to a new OCFL object this often. */
export const CHANGES_PER_LOG = 32;

/** `change.json`: one change to the members of a Collection or a Container. Released data must always fit this schema. */
export const memberChangeSchema = z.object({
  format: z.literal(1),
  remove: z.array(z.string()),
  /** These are added, or moved, so that they stand together in this order. */
  place: z.array(z.string()),
  /** The member that they follow; null for the start. Without it, or if it is no member, they go to the end. */
  after: z.string().nullable().optional(),
});
export type MemberChange = z.infer<typeof memberChangeSchema>;

/** A change with its place in its list's history, counted from 1. */
export interface LoggedChange extends MemberChange {
  number: number;
  created: string;
}

/** How a model holds members: a Container encloses them, and a Collection only lists them. */
export function containerKindOf({ lineage }: ContentModel): 'encloses' | 'lists' | undefined {
  return lineage.includes('Container') ? 'encloses' : lineage.includes('Collection') ? 'lists' : undefined;
}
