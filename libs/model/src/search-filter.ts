// What narrows a search. It is the same in a URL's query and in JSON, as in a batch.
import { z } from 'zod';
import { REFUSAL_REASONS } from './aggregator.js';
import { stateSchema } from './datastream.js';
import { REVIEW_STATES } from './review.js';
import { ACCESS_KINDS } from './rights.js';

/** Every answer to a search has these. Fields declare the others. */
export const BUILT_IN_FACETS = ['model', 'year', 'language', 'licence', 'collection', 'access'];

export const MAX_FACET_CHOICES = 50;
export const MAX_FACETS_CHOSEN = 12;
export const MAX_YEAR = 9_999_999_999;

const CHOICE_HINT = 'must be a name and a value, such as subject:Mills';
const choiceSchema = z
  .string()
  .max(2000)
  .regex(/^[^:]+:[^]+$/, CHOICE_HINT);

const YEAR_HINT = 'must be a year, such as 1933 or -43';
const yearSchema = z.preprocess(
  (given) => (typeof given === 'string' && /^-?\d+$/.test(given) ? Number(given) : given),
  z.int({ error: YEAR_HINT }).min(-MAX_YEAR, YEAR_HINT).max(MAX_YEAR, YEAR_HINT),
);

// Strict, because a filter that was ignored would look like a result.
export const searchFilterSchema = z.strictObject({
  q: z.string().optional().describe('Words, "phrases" and prefixes*, which must all be found.'),
  syntax: z.literal('full').optional().describe('Lets q have field:word, OR and -word.'),
  model: z.string().optional(),
  owner: z.string().optional(),
  state: stateSchema.optional().describe('By default, all but Deleted.'),
  collection: z.string().optional().describe('The PID of a Collection or a Container.'),
  depth: z.literal('all').optional().describe('A Collection also holds what the Collections in it hold.'),
  notIn: z.string().optional().describe('Leaves out this Collection or Container, and its members.'),
  notModel: z
    .string()
    .regex(/^[^,]+(,[^,]+){0,49}$/, 'must be up to 50 models, with commas')
    .optional()
    .describe('Leaves out these models, with commas.'),
  enclosed: z
    .literal('false')
    .optional()
    .describe("Leaves out the members of Containers from an owner's list too."),
  year: z.string().optional().describe("The work's date overlaps it."),
  from: yearSchema.optional().describe("The work's date ends in this year or later."),
  until: yearSchema.optional().describe("The work's date starts in this year or earlier."),
  language: z.string().optional(),
  licence: z.string().optional(),
  access: z.enum(ACCESS_KINDS).optional().describe('Private objects count as restricted too.'),
  facet: z
    .preprocess(
      (given) => (typeof given === 'string' ? [given] : given),
      z.array(choiceSchema).max(MAX_FACET_CHOICES),
    )
    .optional()
    .describe('NAME:VALUE. Values of one facet are alternatives, and its counts ignore that choice.'),
  shared: z.literal('true').optional().describe("Others' objects whose grants or rights name the caller."),
  review: z.enum(REVIEW_STATES).optional(),
  refused: z.enum(REFUSAL_REASONS).optional().describe('What an aggregator would refuse for this reason.'),
  held: z.literal('true').optional().describe('Only admins find these.'),
});
export type SearchFilter = z.infer<typeof searchFilterSchema>;
