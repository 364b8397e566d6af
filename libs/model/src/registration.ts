import { z } from 'zod';
import { plainText } from './text.js';

export const REGISTRATION_TYPES = ['doi', 'handle'] as const;
export type RegistrationType = (typeof REGISTRATION_TYPES)[number];

/** A DOI or a Handle that Scrinium gave to the object, here or in the repository that it came from. */
export const registrationSchema = z.object({
  type: z.enum(REGISTRATION_TYPES),
  value: z.string(),
  reserved: z.string(),
  /** When it was given to the public object, for good. The service may learn of it later. */
  registered: z.string().optional(),
});
export type Registration = Readonly<z.infer<typeof registrationSchema>>;

export const isRegistered = (record: { registrations?: readonly Registration[] | undefined }): boolean =>
  record.registrations?.some(({ registered }) => registered !== undefined) ?? false;

/** What stays of an object with a registered identifier when it is deleted or purged. */
export const tombstoneSchema = z.object({
  /** As it was when the object was last public. */
  citation: z.string().optional(),
  reason: z.string().optional(),
  /** By an admin. It outlasts a restore, so that the owner cannot undo it. */
  withheld: z.literal(true).optional(),
});
export type Tombstone = Readonly<z.infer<typeof tombstoneSchema>>;

export const deletionReasonSchema = plainText(1000).min(1);

/** What the service was last told about one registration, and what it answered. */
export interface RegistrationStatus {
  pid: string;
  type: RegistrationType;
  /** The digest of the request that the service has taken. Null while it may have taken another. */
  accepted: string | null;
  /** The digest of a request that it has refused for its content. */
  refused: string | null;
  /** By its last answer, in DataCite's terms. A Handle that exists is `registered`. */
  state: 'draft' | 'registered' | 'findable' | null;
  error: string | null;
  /** Of the last answer or failure. */
  time: string | null;
  /** When the description changes by itself, as an embargo ends. */
  due: string | null;
}
