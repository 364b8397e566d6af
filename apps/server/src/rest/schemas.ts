import { MAX_AGREEMENT_LENGTH, plainText } from '@scrinium/model';
import { z } from 'zod';

export const pageQuery = z.object({
  limit: z.coerce.number().int().min(1).max(1000).default(50),
  cursor: z.string().min(1).optional().describe('The "next" of the page before.'),
});
export type PageQuery = z.infer<typeof pageQuery>;

export function pageSchema<T extends z.ZodType>(item: T) {
  return z.object({
    items: z.array(item),
    total: z.int(),
    next: z.string().nullable(),
  });
}

export const facetValueSchema = z.object({ value: z.string(), count: z.int(), label: z.string().optional() });

export const messageField = plainText(2000).min(1).optional().describe("The version's message.");

// Strict, because an option that was ignored could leave open what was meant to be closed.
export const changeQuery = z.strictObject({ message: messageField });
export type ChangeQuery = z.infer<typeof changeQuery>;

/** `?download` and `?download=true` alike. */
export const flag = z
  .enum(['', 'true', '1', 'false', '0'], { error: 'must be true or false' })
  .optional()
  .transform((value) => value !== undefined && !['false', '0'].includes(value));

export const agreedField = z
  .union([z.boolean(), z.string().max(MAX_AGREEMENT_LENGTH)])
  .optional()
  .describe("To the home's agreement: true, or the text that was shown, which must still be the home's.");

export const languageField = z
  .string()
  .regex(/^[a-z]{2,3}(-[A-Za-z0-9]{1,8}){0,3}$/, 'must be a language code, such as de or pt-BR')
  .optional();

export const versionNumber = z.coerce.number({ error: 'must be a version number' }).int().min(1);

export const relationInput = z.strictObject({
  predicate: plainText(1000).min(1).describe('An IRI, or a known name such as hasRights.'),
  object: plainText(4000).min(1).describe('A PID, an IRI or text.'),
  literal: z.boolean().optional().describe('Set it for text that looks like a PID or an IRI.'),
});
