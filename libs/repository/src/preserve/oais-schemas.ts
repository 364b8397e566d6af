import { ACCESS_KINDS, faultSchema, originSchema, rightsSchema, statementSchema } from '@scrinium/model';
import { z } from 'zod';

const stated = z.array(statementSchema.meta({ id: 'Statement' })).describe('What the owner has added.');
const link = z.object({ pid: z.string(), label: z.string(), model: z.string() });
const identifier = z.object({ type: z.string(), value: z.string() });
const faults = z.array(faultSchema.meta({ id: 'Fault' })).optional();

export const checkSchema = z
  .object({
    time: z.string(),
    outcome: z.enum(['passed', 'failed', 'incomplete']),
    faults: faults.describe('For the owner and admins.'),
    unchecked: faults.describe('The files in cold storage, which were not read. For the owner and admins.'),
  })
  .meta({ id: 'FixityCheck' });

const eventSchema = z.object({
  id: z.string(),
  type: z.enum(['ingestion', 'modification', 'transfer', 'fixity check', 'recovery']),
  time: z.string(),
  agent: z.string().optional(),
  version: z.int().optional(),
  detail: z.string().optional(),
  outcome: z.enum(['success', 'failure', 'incomplete']),
  notes: z.array(z.string()).optional(),
  datastreams: z.array(z.string()).optional(),
});
export type TimelineEvent = z.infer<typeof eventSchema>;

const formatSchema = z.object({
  id: z.string(),
  filename: z.string().optional(),
  mimeType: z.string(),
  charset: z.string().optional(),
  pronom: z.string().nullable(),
  interpretedUsing: z.array(
    z.object({
      pid: z.string(),
      as: z.string(),
      label: z.string().optional().describe('Absent if the object is gone, or hidden from the caller.'),
    }),
  ),
});
export type DatastreamFormat = z.infer<typeof formatSchema>;

export const networkSchema = z
  .object({
    pid: z.string(),
    objects: z
      .array(link.extend({ datastreams: z.array(formatSchema) }))
      .describe('Each once, nearest first.'),
  })
  .meta({ id: 'RepresentationNetwork' });

export const oaisSchema = z
  .object({
    identification: link.extend({
      version: z.int(),
      package: z.string().describe('The id of its OCFL object.'),
      repository: z.string(),
      stated,
    }),
    reference: z.object({ identifiers: z.array(identifier), stated }),
    provenance: z.object({ origin: originSchema.optional(), events: z.array(eventSchema), stated }),
    context: z.object({
      partOf: z.array(link),
      relations: z.array(z.object({ subject: z.string(), predicate: z.string(), object: z.string() })),
      stated,
    }),
    fixity: z.object({
      lastCheck: checkSchema.nullable(),
      datastreams: z.array(
        z.object({
          id: z.string(),
          size: z.int(),
          digest: z.string(),
          checksums: z.array(z.string()).describe('Those that came with the bytes.'),
          status: z.enum(['unchecked', 'sound', 'damaged']),
        }),
      ),
      stated,
    }),
    accessRights: z.object({
      access: z.enum(ACCESS_KINDS),
      openFrom: z.string().optional(),
      licences: z.array(z.string()),
      governedBy: z.array(link).describe('The Containers and Rights objects whose rules apply too.'),
      rights: rightsSchema.optional().describe('Its own, for the owner and admins.'),
      stated,
    }),
    representation: z.object({ model: z.string(), datastreams: z.array(formatSchema), stated }),
  })
  .meta({ id: 'PreservationInformation' });
export type OaisInformation = z.infer<typeof oaisSchema>;
