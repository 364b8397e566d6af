import { z } from 'zod';
import { formatMoment, GRANT_KINDS, namedIn, namesOne, readerSchema } from './rights.js';

export const ROLES = ['viewer', 'contributor', 'editor', 'curator'] as const;
export type Role = (typeof ROLES)[number];

/** A role on an object, as `object.json` holds it. */
export const roleGrantSchema = z.object({
  kind: z.enum(GRANT_KINDS),
  value: z.string(),
  role: z.enum(ROLES),
  until: z.string().optional(),
  /** The uuid of the repository in which it was given, if that is another. It gives nothing here. */
  repository: z.string().optional(),
});
export type RoleGrant = Readonly<z.infer<typeof roleGrantSchema>>;

export const MAX_GRANTS = 1000;

/** A role as callers write it. */
export const grantInputSchema = namesOne(readerSchema.extend({ role: z.enum(ROLES) })).meta({ id: 'Grant' });
export type GrantInput = z.infer<typeof grantInputSchema>;

export function roleGrantOf({ role, until, ...named }: GrantInput): RoleGrant {
  return { ...namedIn(named), role, ...(until && { until: formatMoment(Date.parse(until)) }) };
}

export function grantInputOf({ kind, value, role, until }: RoleGrant): GrantInput {
  return { [kind]: value, role, until };
}

/** Those that count in this repository. */
export const localGrantsOf = ({ grants = [] }: { grants?: readonly RoleGrant[] | undefined }): RoleGrant[] =>
  grants.filter(({ repository }) => repository === undefined);
