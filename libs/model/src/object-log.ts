import { z } from 'zod';

export const faultSchema = z.object({
  /** An OCFL validation code, or `UNREADABLE`, `LOST` or `W-ARCHIVED`. */
  code: z.string(),
  message: z.string(),
  /** Of the damaged file, if it is content. */
  digest: z.string().optional(),
  datastreams: z.array(z.string()).optional(),
});
export type Fault = z.infer<typeof faultSchema>;

/** Where an object came from, if it was not deposited as a file. */
export const originSchema = z.object({
  kind: z.string(),
  name: z.string(),
  /** What tells the repository that it came from from all others. */
  repository: z.string().optional(),
  /** Its PID there, or its path in the bag. */
  id: z.string(),
});
export type Origin = z.infer<typeof originSchema>;

/** The respects in which an object can differ from its source. */
export const RESPECTS = ['bytes', 'description', 'members', 'identifiers', 'access'] as const;
export type Respect = (typeof RESPECTS)[number];

/** A difference from the source that an import made knowingly. None covers an object that is more open than it was. */
export const declarationSchema = z.object({
  respect: z.enum(RESPECTS),
  /** The source's id of a datastream, of a version of one, of a field or of a holder; or `order`. Without one, all of that respect. */
  subject: z.string().optional(),
  reason: z.string(),
  /** It is restricted for a rule that could not be translated, so its description is public whatever that rule said. */
  untranslated: z.literal(true).optional(),
});
export type Declaration = z.infer<typeof declarationSchema>;

/** One line of an OCFL object's log: something that happened to it and made no version. */
export const logEntrySchema = z.object({
  /** An `update` is a later run of the import that brought it. */
  type: z.enum(['arrival', 'update', 'fixity', 'repair']),
  time: z.string(),
  agent: z.string(),
  /** The object's latest at that time. */
  version: z.int(),
  origin: originSchema.optional(),
  /** Of an import: all that still hold. */
  declared: z.array(declarationSchema).optional(),
  /** Of an import: the fields that only the source's record keeps. */
  unknownFields: z.array(z.string()).optional(),
  /** Of an import: the handles that the source gave the object beside its id. */
  handles: z.array(z.string()).optional(),
  /** Of an import: when the source's object was last modified, and a digest of all that its translation depended on. */
  source: z.object({ lastModified: z.string().optional(), digest: z.string().optional() }).optional(),
  faults: z.array(faultSchema).optional(),
  /** What a check could not read, because it is in cold storage. */
  unchecked: z.array(faultSchema).optional(),
  mended: z.array(z.string()).optional(),
});
export type LogEntry = z.infer<typeof logEntrySchema>;

export function latestOf(log: LogEntry[], type: LogEntry['type']): LogEntry | undefined {
  return log.findLast((entry) => entry.type === type);
}

/** An id that an object had in a system that it was imported from. */
export interface FormerId {
  id: string;
  /** Whether its owner there may have typed it. PHAIDRA's own handles end in the number of the PID. */
  isClaim: boolean;
}

/** They outlast the object's transfer to another Scrinium. */
export function formerIdsIn(log: LogEntry[]): FormerId[] {
  const ids = new Map<string, boolean>();
  let number: string | undefined;
  for (const { origin, handles = [] } of log) {
    if (origin?.repository !== undefined && origin.kind !== 'repository') {
      ids.set(origin.id, false);
      number = origin.id.split(':').at(-1);
    }
    for (const handle of handles)
      if (!ids.has(`hdl:${handle}`)) ids.set(`hdl:${handle}`, handle.split(/[./]/).at(-1) !== number);
  }
  return [...ids].map(([id, isClaim]) => ({ id, isClaim }));
}

/** The entry of the last import that brought or updated the object. */
export function lastImportIn(log: LogEntry[]): LogEntry | undefined {
  return log.findLast(({ type }) => type === 'arrival' || type === 'update');
}

/** A check that found no damage has not passed unless it read everything. */
export function outcomeOf({ faults = [], unchecked = [] }: LogEntry): 'passed' | 'failed' | 'incomplete' {
  if (faults.length > 0) return 'failed';
  return unchecked.length > 0 ? 'incomplete' : 'passed';
}

/** The digests of the content that a check found damaged. */
export function damageIn(check: LogEntry | undefined): string[] | undefined {
  const digests = check?.faults?.flatMap(({ digest }) => digest ?? []) ?? [];
  return digests.length > 0 ? digests : undefined;
}

/** The same for one object of one repository, however often it is handed over. */
export function originKey({ repository, id }: Pick<Origin, 'repository' | 'id'>): string | undefined {
  return repository === undefined ? undefined : `${repository} ${id}`;
}
