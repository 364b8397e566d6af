import { z } from 'zod';
import { VOCABULARY_ID } from './concept.js';

const labelShape = { text: z.string(), language: z.string().optional() };

/** A concept as one reader meets it. */
export const termSchema = z
  .object({
    ...labelShape,
    iri: z.string().optional(),
    code: z.string().optional().describe('What a plain field or a role stores.'),
    hint: z.string().optional().describe('The label that matched, if it is another, and the broader term.'),
    translations: z.array(z.object(labelShape)).optional(),
  })
  .meta({ id: 'VocabularyTerm' });
export type VocabularyTerm = z.infer<typeof termSchema>;

export const vocabularyIdSchema = z
  .string()
  .regex(VOCABULARY_ID, 'takes up to 40 small letters, digits and -, starting with a letter');
