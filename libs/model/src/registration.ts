import { z } from 'zod';

export const REGISTRATION_TYPES = ['doi', 'handle'] as const;
export type RegistrationType = (typeof REGISTRATION_TYPES)[number];

/** A DOI or a Handle that Scrinium itself looks after. */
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
