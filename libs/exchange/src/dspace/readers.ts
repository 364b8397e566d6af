// Who may read something by DSpace's policies, in the terms that rights have here. What those cannot say is left closed.
import { clock, formatMoment, NOBODY, type Rights } from '@scrinium/model';
import type { Policy } from './dspace-object.js';

export const ANONYMOUS = 'Anonymous';
export const ADMINISTRATOR = 'Administrator';

const DAY = 24 * 60 * 60 * 1000;

export interface Readers {
  /** When anyone may read, in milliseconds: `-Infinity` for always, and `Infinity` for never. */
  opens: number;
  /** By kind and name. */
  named: Map<string, { kind: Policy['kind']; name: string; until: number }>;
  /** The leave that DSpace gives and these do not, in words. */
  lost: string[];
}

/** A group and those inside it, at any depth. */
export type GroupsIn = (name: string) => string[];

const anyoneFrom = (opens: number): Readers => ({ opens, named: new Map(), lost: [] });
export const ANYONE = anyoneFrom(-Infinity);
export const NO_ONE = anyoneFrom(Infinity);

export const isOpenNow = ({ opens }: Readers): boolean => opens <= clock.now();

/** DSpace names a collection's groups for its handle, and a group's name here has no slash. */
export const groupNameOf = (name: string): string => name.replaceAll('/', '-');

export function readersOf(policies: Policy[], groupsIn: GroupsIn): Readers {
  const readers = anyoneFrom(Infinity);
  for (const { kind, name, start, end } of policies) {
    const names = kind === 'group' ? groupsIn(name) : [name];
    const from = start ? Date.parse(start) : -Infinity;
    const until = end ? Date.parse(end) + DAY : Infinity;
    if (kind === 'group' && names.includes(ANONYMOUS)) {
      if (end)
        readers.lost.push(`DSpace lets anyone read it until ${end}, and nothing closes by itself here.`);
      else readers.opens = Math.min(readers.opens, from);
    } else if (from > clock.now())
      readers.lost.push(`DSpace lets ${name} read it from ${start ?? ''}, and a rule has no start here.`);
    else
      for (const one of names) {
        // Admins read everything here too.
        if (one === (kind === 'group' ? ADMINISTRATOR : NOBODY)) continue;
        const key = `${kind} ${one}`;
        const latest = Math.max(until, readers.named.get(key)?.until ?? -Infinity);
        readers.named.set(key, { kind, name: kind === 'group' ? groupNameOf(one) : one, until: latest });
      }
  }
  return readers;
}

/** Those whom both let in. Someone in two groups, of which each names one, cannot be told and is left out. */
export function both(one: Readers, other: Readers): Readers {
  const named: Readers['named'] = new Map();
  for (const [key, reader] of [...one.named, ...other.named]) {
    const ends = [one, other].map(
      (side) => side.named.get(key)?.until ?? (isOpenNow(side) ? Infinity : -Infinity),
    );
    const until = Math.min(...ends);
    if (until > -Infinity) named.set(key, { ...reader, until });
  }
  return { opens: Math.max(one.opens, other.opens), named, lost: [...one.lost, ...other.lost] };
}

/** Whether `fewer` keeps out someone whom `more` lets in, now or later. */
export function isNarrower(fewer: Readers, more: Readers): boolean {
  if (isOpenNow(fewer)) return false;
  const lacks = ([key, { until }]: [string, { until: number }]) =>
    (fewer.named.get(key)?.until ?? -Infinity) < until;
  return fewer.opens > more.opens || [...more.named].some(lacks);
}

export function rightsOf({ opens, named }: Readers, isPrivate: boolean): Rights {
  if (opens === -Infinity && !isPrivate) return { access: 'open' };
  const allow = [...named]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([, { kind, name, until }]) => ({
      [kind]: name,
      ...(until < Infinity && { until: formatMoment(until) }),
    }));
  return {
    access: isPrivate ? 'private' : 'restricted',
    ...(!isPrivate && opens < Infinity && { openFrom: formatMoment(opens) }),
    ...(allow.length > 0 && { allow }),
  };
}
