import { z } from 'zod';

export const receiptSchema = z
  .object({
    pid: z.string().describe('Of the object that holds the others.'),
    package: z.enum(['submission', 'archival']),
    received: z.string(),
    objects: z.array(
      z.object({
        pid: z.string(),
        label: z.string(),
        model: z.string(),
        source: z.string().describe('Its path in the bag, or its PID in the repository that it came from.'),
        wasHere: z.boolean().optional().describe('An earlier package had brought it.'),
        files: z.array(
          z.object({
            datastream: z.string(),
            path: z.string().optional(),
            size: z.int(),
            digest: z.string(),
          }),
        ),
      }),
    ),
    warnings: z.array(z.string()),
  })
  .meta({ id: 'Receipt' });
export type Receipt = z.infer<typeof receiptSchema>;
