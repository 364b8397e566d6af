import { listed } from '@scrinium/model';
import { type Compared, type Finding, reasonFor } from './difference.js';
import type { Expectation } from './expectation.js';
import type { ServedObject } from './served-object.js';
import type { ServedObjects } from './served-objects.js';

/** Names the members that are lost, those that are extra, and those that stand in another place. */
export async function compareMembers(
  { id: holder, members }: Expectation,
  served: ServedObject,
  repository: ServedObjects,
): Promise<Compared> {
  const here = await served.members();
  const positions = new Map(members.map(({ id, position }) => [id, position]));
  const listedHere = new Set(here.map(({ id }) => id));
  const findings: Finding[] = [];
  // A member that states its holder has the declaration in its own log.
  const add = async (message: string, subject: string, member: ServedObject | undefined) => {
    const reason = reasonFor({ respect: 'members', subjects: [holder] }, (await member?.declared()) ?? []);
    findings.push({ respect: 'members', subjects: [subject], message, reason });
  };
  for (const { id } of members)
    if (!listedHere.has(id))
      await add(`${id} is its member at the source, but not here.`, id, await repository.find(id));
  for (const { pid, id } of here)
    if (id === undefined || !positions.has(id))
      await add(
        `${id ?? pid} is its member here, but not at the source.`,
        id ?? pid,
        id === undefined ? undefined : await repository.at(pid),
      );

  const ordered = here.flatMap(({ id = '' }, at) => {
    const position = positions.get(id);
    return position === undefined ? [] : [{ id, position, place: at + 1 }];
  });
  const wanted = ordered.toSorted((a, b) => a.position - b.position);
  const misplaced = ordered.flatMap(({ id, place }, at) =>
    id === wanted[at]?.id ? [] : `place ${place} has ${id} instead of ${wanted[at]?.id ?? ''}`,
  );
  if (misplaced.length > 0)
    findings.push({
      respect: 'members',
      subjects: ['order'],
      message: `Its members are in another order: ${listed(misplaced, '; ')}.`,
    });
  return { findings, counts: { members: members.length } };
}
