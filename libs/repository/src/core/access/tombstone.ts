import { normalizeIdentifier, resolverUrlOf } from '@scrinium/metadata';
import {
  containersOf,
  hidesMembers,
  holdOn,
  isAdmin,
  isPrivate,
  isRegistered,
  type Registration,
  REGISTRATION_TYPES,
} from '@scrinium/model';
import { z } from 'zod';
import type { ObjectView } from './object-view.js';

export const shownTombstoneSchema = z
  .object({
    identifiers: z.array(
      z.object({ type: z.enum(REGISTRATION_TYPES), value: z.string(), url: z.string().optional() }),
    ),
    citation: z.string().optional(),
    reason: z.string().optional(),
    withheld: z.literal(true).optional().describe('Only admins get a tombstone that is withheld.'),
  })
  .describe('With a 410, of an object with a registered identifier.');
export type ShownTombstone = z.infer<typeof shownTombstoneSchema>;

export const urlOfRegistration = ({ type, value }: Registration): string | undefined =>
  resolverUrlOf(normalizeIdentifier({ scheme: type, value }));

/** What the caller is told of a deleted object with a registered identifier. */
export function tombstoneFor(view: ObjectView): ShownTombstone | undefined {
  const { record } = view.object;
  const { citation, reason, withheld } = record.tombstone ?? {};
  if (record.state !== 'Deleted' || !isRegistered(record)) return undefined;
  if (withheld && !isAdmin(view.viewer)) return undefined;
  const isHidden =
    isPrivate(view) ||
    holdOn(view) !== undefined ||
    containersOf(view).some((container) => hidesMembers(container.record));
  return {
    identifiers: (record.registrations ?? [])
      .filter(({ registered }) => registered !== undefined)
      .map((one) => ({ type: one.type, value: one.value, url: urlOfRegistration(one) })),
    citation: isHidden ? undefined : citation,
    reason,
    withheld,
  };
}
