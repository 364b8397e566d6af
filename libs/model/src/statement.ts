import { z } from 'zod';
import { isPid } from './pid.js';
import { plainText } from './text.js';

/** The parts of what OAIS says an archive must know about an object. */
export const OAIS_PARTS = [
  'identification',
  'reference',
  'provenance',
  'context',
  'fixity',
  'access-rights',
  'representation',
] as const;
export type OaisPart = (typeof OAIS_PARTS)[number];

const roleSchema = z.enum(['structure', 'semantic', 'other']);

/** What an owner has said about an object, as `object.json` holds it. Each part uses some of the fields. */
export const statementSchema = z.object({
  id: z.string(),
  part: z.enum(OAIS_PARTS),
  type: z.string().optional(),
  value: z.string().optional(),
  custodian: z.string().optional(),
  from: z.string().optional(),
  until: z.string().optional(),
  datastream: z.string().optional(),
  checksum: z.string().optional(),
  /** Of the bytes that `checksum` was found to match. */
  digest: z.string().optional(),
  interpretedUsing: z.string().optional(),
  as: roleSchema.optional(),
  text: z.string().optional(),
  url: z.string().optional(),
  private: z.boolean().optional(),
  created: z.string(),
  createdBy: z.string(),
});
export type Statement = z.infer<typeof statementSchema>;
export type NewStatement = Omit<Statement, 'id' | 'digest' | 'created' | 'createdBy'>;

const short = plainText(500).min(1);
const text = plainText(10_000).min(1);
const datastream = z.string().default('OCTETS');
const date = z.union([z.iso.date(), z.string().regex(/^\d{4}(-(0[1-9]|1[0-2]))?$/)], {
  error: 'must be a year, a month or a day, such as 1931, 1931-05 or 1931-05-01',
});
const common = z.strictObject({
  text: text.optional(),
  private: z.boolean().optional().describe('For the owner and admins only.'),
});
const identifier = common.extend({ type: short.describe('Such as DOI or shelf mark.'), value: short });

/** What each part takes. */
export const STATEMENT_INPUTS = {
  identification: identifier,
  reference: identifier,
  provenance: common
    .extend({ custodian: short.optional(), from: date.optional(), until: date.optional() })
    .refine((one) => one.custodian ?? one.text, 'needs "custodian" or "text"')
    .refine(({ from = '', until = '9999' }) => from <= `${until}~`, '"from" is after "until"'),
  context: common.extend({ text }),
  fixity: common.extend({ datastream, checksum: z.string().describe('Such as md5:<hex>.') }),
  'access-rights': common
    .extend({
      url: z
        .url({ protocol: /^https?$/, error: 'must be an http or https URL' })
        .pipe(short)
        .optional(),
    })
    .refine((one) => one.url ?? one.text, 'needs "text" or "url"'),
  representation: common.extend({
    datastream,
    interpretedUsing: z.string().refine(isPid, 'must be a PID'),
    as: roleSchema.default('other'),
  }),
} satisfies Record<OaisPart, z.ZodType<Omit<NewStatement, 'part'>>>;
