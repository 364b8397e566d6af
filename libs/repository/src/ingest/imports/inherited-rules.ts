import { REPOSITORY_ROOT, type TemporaryMap } from '@scrinium/exchange';
import type { Entry } from './entry.js';
import type { Plan } from './plan.js';

/** What an object takes over from those that contain it at the source. */
export interface Inherited {
  closedBy: string[];
  /** The id of one that is not Active. */
  hiddenBy: string | undefined;
}

/**
 * Whatever closes a parent closes what it holds, at any depth. A Container does that here by itself; any other
 * parent becomes a Collection, which does not, so its members must be closed one by one.
 */
export function inheritedBy(entry: Entry, plan: Plan): Inherited {
  const { entries } = plan.found;
  const inherited: Inherited = { closedBy: [...entry.closedByBinaries], hiddenBy: undefined };
  const own = plan.containersOf(entry.id);
  const above = new Set(entry.parents.filter((id) => !own.includes(id)));
  for (const id of above) {
    const parent = entries.get(id);
    if (!parent || id === entry.id) continue;
    const closers = [...parent.closers, ...parent.closedByBinaries];
    inherited.closedBy.push(
      ...closers.map((reason) => `it is in ${id}, and ${reason.replace(/^it /, 'that ')}`),
    );
    if (parent.state !== 'Active') inherited.hiddenBy ??= id;
    for (const next of [...parent.parents, ...plan.containersOf(id)]) above.add(next);
  }
  // Deleting a Container here leaves its members as they are.
  inherited.hiddenBy ??= plan.containersAbove(entry.id).find((id) => entries.get(id)?.state === 'Deleted');
  const acl = aclOver(entry, entries);
  if (acl) inherited.closedBy.push(acl);
  return inherited;
}

/** Whether visitors cannot even see it at the source. */
export const hides = ({ isPrivate, state }: Entry): boolean => isPrivate || state !== 'Active';

export const isClosed = (entry: Entry): boolean => hides(entry) || entry.closers.length > 0;

/** The Containers above an object that close or hide it. */
export function closedContainersOf(member: string, plan: Plan): Entry[] {
  return plan
    .containersAbove(member)
    .flatMap((id) => plan.found.entries.get(id) ?? [])
    .filter(isClosed);
}

/** An ACL holds for all that is below its resource. One that could not be read may have had one. */
function aclOver(entry: Entry, entries: TemporaryMap<Entry>): string | undefined {
  const line = new Map([[entry.id, entry]]);
  for (const { id, hasAcl, parent } of line.values()) {
    if (hasAcl) return `${id === REPOSITORY_ROOT ? 'the repository' : id} has a WebAC ACL`;
    const above = parent === undefined ? undefined : entries.get(parent);
    if (above) line.set(above.id, above);
    else if (parent !== undefined && parent !== REPOSITORY_ROOT)
      return `${parent}, which may have a WebAC ACL, is not in the source or cannot be read`;
  }
  return undefined;
}
