import { groupBy, naturalOrder } from '@scrinium/model';
import { z } from 'zod';

export const DELIVERY_KINDS = ['book', 'dataset'] as const;
export type DeliveryKind = (typeof DELIVERY_KINDS)[number];

const FINDING_KINDS = [
  'missing-page',
  'wrong-checksum',
  'damaged-image',
  'missing-file',
  'gap',
  'other-scan',
  'unnamed-file',
  'not-fetched',
  'not-checked',
  'left-out',
] as const;

/** A report lists this many findings of each kind, and counts them all. */
const LISTED = 200;

const findingSchema = z
  .object({
    kind: z.enum(FINDING_KINDS),
    refuses: z.boolean().describe('Whether it stops the delivery, unless "acceptFaults" is given.'),
    path: z.string().optional().describe('Of the file, or as the delivery names it.'),
    page: z.int().optional().describe('From 1.'),
    between: z.array(z.string()).optional().describe('What stands before and after a gap.'),
    detail: z.string(),
  })
  .meta({ id: 'DeliveryFinding' });
export type DeliveryFinding = z.infer<typeof findingSchema>;

export const deliveryReportSchema = z
  .object({
    as: z.enum(DELIVERY_KINDS),
    title: z.string().describe('What the delivery itself gives.'),
    files: z.int().describe('How many are kept.'),
    bytes: z.int(),
    checksums: z.int().describe('How many were found to be right.'),
    mets: z.string().optional().describe("Its path. This and the next three are a book's."),
    pages: z.int().optional(),
    pagesWithText: z.int().optional(),
    contents: z.int().optional().describe('The entries of its table of contents.'),
    faults: z.int().describe('How many findings refuse it.'),
    counts: z.partialRecord(z.enum(FINDING_KINDS), z.int()).describe('Of all findings, by their kind.'),
    findings: z.array(findingSchema).describe(`The first ${LISTED} of each kind.`),
  })
  .meta({ id: 'DeliveryReport' });
export type DeliveryReport = z.infer<typeof deliveryReportSchema>;

/** In an order that does not depend on which check ended first. */
export function summaryOf(
  findings: DeliveryFinding[],
): Pick<DeliveryReport, 'faults' | 'counts' | 'findings'> {
  const byKind = groupBy(findings, ({ kind }) => kind);
  return {
    faults: findings.filter(({ refuses }) => refuses).length,
    counts: Object.fromEntries([...byKind].map(([kind, { length }]) => [kind, length])),
    findings: FINDING_KINDS.flatMap((kind) =>
      (byKind.get(kind) ?? [])
        .sort(
          (a, b) =>
            Number(b.refuses) - Number(a.refuses) ||
            (a.page ?? 0) - (b.page ?? 0) ||
            naturalOrder(a.path ?? '', b.path ?? ''),
        )
        .slice(0, LISTED),
    ),
  };
}
