// Rights here are for a whole object. So it gets the strictest of the limits that Islandora puts on its parts.
import { isDeepStrictEqual } from 'node:util';
import { actionToRead, formatMoment, listed, type Rights, rightsSchema } from '@scrinium/model';
import type { Interpretation, SourceDatastream } from '../source/source.js';
import type { ContentLimit, Limits } from './limits.js';
import { allowing, commonTo, SIGNED_IN } from './readers.js';
import type { Selector } from './xacml.js';

type Datastreams = Pick<SourceDatastream<unknown>, 'id' | 'mimeType'>[];

export function accessOf(
  { viewers, embargo, content, ...limits }: Limits,
  datastreams: Datastreams,
  isSystemObject: boolean,
): Required<Pick<Interpretation, 'rights' | 'closedBy' | 'declared'>> {
  const closedBy = [...(isSystemObject ? ['it is a system object'] : []), ...limits.closedBy];
  const hiddenRecords = datastreams.filter(
    (one) =>
      actionToRead({ id: one.id, state: 'Active' }) === 'see' &&
      content.some(({ selector }) => selector && maySelect(selector, one)),
  );
  const isPrivate = isSystemObject || viewers.length > 0 || hiddenRecords.length > 0;
  const readers = commonTo([...viewers, ...content.map((limit) => limit.readers)]);
  const allow = allowing(readers);
  const end = content.reduce((last, { until }) => Math.max(last, until), -Infinity);
  // An embargo that Islandora has not lifted still holds there, whatever its date.
  const isOverdue = content.some(({ until }) => until <= Date.now());
  const openFrom = !isPrivate && !isOverdue && Number.isFinite(end) ? formatMoment(end) : undefined;
  const rights: Rights = {
    access: isPrivate ? 'private' : content.length > 0 ? 'restricted' : 'open',
    ...(openFrom && { openFrom }),
    ...(allow.length > 0 && { allow }),
  };

  const limited = [...new Set(content.flatMap(nameOf))];
  const [first, second] = viewers.map((one) => new Set(allowing(one).map((rule) => JSON.stringify(rule))));
  const hiddenUntil = isPrivate ? Math.max(end, embargo ?? -Infinity) : Infinity;
  const reasons = [
    isSystemObject && 'It is a system object, so it is private.',
    limited.length > 0 &&
      `Islandora limits only its ${listed(limited)}. Here that holds for all its content.`,
    content.some(({ selector }) => !selector) && 'It has an embargo that no policy enforces. Here it holds.',
    viewers.length === 0 &&
      hiddenRecords.length > 0 &&
      `It is private, as Islandora limits its ${listed(hiddenRecords.map(({ id }) => id))}.`,
    second &&
      !isDeepStrictEqual(first, second) &&
      'Its policy and its relations name different viewers. It is for those whom both name.',
    isOverdue && !isPrivate && 'An embargo has ended, but Islandora has not lifted it. It stays restricted.',
    Number.isFinite(hiddenUntil) &&
      `Its embargo ends on ${formatMoment(hiddenUntil)}, but a private object does not open by itself.`,
    readers.roles.includes(SIGNED_IN) &&
      `Islandora lets in all who are signed in. Here they must be in the group "${SIGNED_IN}".`,
  ];
  const declared = reasons.flatMap((reason) => (reason ? { respect: 'access' as const, reason } : []));
  if (rightsSchema.safeParse(rights).success) return { rights, closedBy, declared };
  return {
    rights: { access: rights.access },
    closedBy: [...closedBy, 'it names more users and roles, or longer names, than rights can hold'],
    declared,
  };
}

function nameOf({ selector }: ContentLimit): string[] {
  if (!selector) return [];
  const { by, value, isPattern } = selector;
  return [
    isPattern || by === 'mimeType'
      ? `datastreams ${isPattern ? 'that match' : 'of the type'} ${value}`
      : value,
  ];
}

/** Patterns that mean the same to Fedora, Islandora and JavaScript. No group is repeated, so none takes long. */
const PLAIN_PATTERN = /^(?:[\w/.*+^$|[\]-]|\\[./+]|\((?!\?)|\)(?![*+])){1,200}$/;
const MAX_REPEATS = 3;
const MAX_TESTED = 60;

/** A pattern that cannot be tried safely is taken to match. */
function maySelect({ by, value, isPattern }: Selector, datastream: Datastreams[number]): boolean {
  const text = datastream[by];
  if (!isPattern) return text === value;
  const repeats = value.replace(/[^*+(]/g, '').length;
  if (!PLAIN_PATTERN.test(value) || repeats > MAX_REPEATS || text.length > MAX_TESTED) return true;
  try {
    return new RegExp(value).test(text);
  } catch {
    return true;
  }
}
