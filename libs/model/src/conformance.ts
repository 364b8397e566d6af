import { bounds, type ContentModel, type DatastreamRule, type MemberRule } from './content-model.js';
import { baseId, type Datastream } from './datastream.js';
import { mediaTypeMatches } from './media-type.js';
import type { ObjectRecord } from './object.js';
import { isCollectionMembership, predicateName } from './relation.js';

type File = Pick<Datastream, 'id' | 'mimeType'>;

export interface Breach {
  /** The same for the same fault, whatever its numbers. */
  key: string;
  message: string;
}

/** What an object's record does not hold, because it is kept with the lists of members. */
export interface Surroundings {
  /** How many Collections it is in. */
  collections: number;
  /** Its members, counted by their models. */
  members: { lineage: string[]; count: number }[];
}

/** Every way in which an object breaks its model. An object that is not Active may be incomplete. */
export function breachesOf(
  record: ObjectRecord,
  model: ContentModel,
  { collections, members }: Surroundings,
): Breach[] {
  const complete = record.state === 'Active';
  const present = record.datastreams.filter((datastream) => datastream.state !== 'Deleted');
  const breaches = datastreamBreaches(present, model, complete);
  if (complete && model.requiresTitle && record.label === '')
    breaches.push({ key: 'title', message: 'it needs a title' });
  for (const rule of model.relations) {
    const own = record.relations.filter((relation) => relation.predicate === rule.predicate).length;
    const [what, count] = isCollectionMembership(rule)
      ? ['collection', collections]
      : [`${predicateName(rule.predicate)} relation`, own];
    breaches.push(...countBreaches(what, count, rule.occurs, complete));
  }
  return [...breaches, ...breachesOfMembers(model, members, complete)];
}

export function breachesOfMembers(
  model: ContentModel,
  members: Surroundings['members'],
  complete: boolean,
): Breach[] {
  return model.members.flatMap((rule) => {
    const count = members.reduce((sum, { lineage, count }) => sum + (fitsRule(rule, lineage) ? count : 0), 0);
    return countBreaches(`${rule.models?.join(' or ') ?? ''} member`.trim(), count, rule.occurs, complete);
  });
}

const fitsRule = ({ models }: MemberRule, lineage: string[]): boolean =>
  !models || models.some((id) => lineage.includes(id));

/** A model without rules for its members takes any. */
export function takesMember({ members }: ContentModel, member: ContentModel): boolean {
  return members.length === 0 || members.some((rule) => fitsRule(rule, member.lineage));
}

export function datastreamBreaches(files: File[], model: ContentModel, complete: boolean): Breach[] {
  return Object.entries(model.datastreams).flatMap(([id, rule]) => {
    const own = files.filter((file) => baseId(file.id) === id);
    const allowed = allowedTypes(rule);
    const wrong = own
      .filter((file) => allowed && !allowed.some((type) => mediaTypeMatches(type, file.mimeType)))
      .map(
        (file) =>
          `${file.id} was found to be ${file.mimeType}, but the model allows ${allowed?.join(', ') ?? ''}`,
      );
    return [
      ...countBreaches(`${id} datastream`, own.length, rule.occurs, complete),
      ...wrong.map((message) => ({ key: message, message })),
    ];
  });
}

function countBreaches(what: string, count: number, occurs: string, complete: boolean): Breach[] {
  const { min, max } = bounds(occurs);
  const some = (number: number): string => `${number} ${what}${number === 1 ? '' : 's'}`;
  const breach = (key: string) => [{ key, message: `${key}, but has ${count}` }];
  if (count > max) return breach(`it allows ${max === 0 ? `no ${what}` : `at most ${some(max)}`}`);
  // Members without bounds are not counted, so one that leaves makes -1 of them.
  return complete && Math.max(count, 0) < min
    ? breach(`it needs ${min < max ? 'at least ' : ''}${some(min)}`)
    : [];
}

const ENCODED_AS = new Map(
  Object.entries({
    gzip: 'application/gzip',
    gz: 'application/gzip',
    tgz: 'application/gzip',
    tar: 'application/x-tar',
    zip: 'application/zip',
    bzip2: 'application/x-bzip2',
    xz: 'application/x-xz',
  }),
);

/** What a file's bytes must show; undefined for anything. Of an encoded file, they show the outermost encoding. */
function allowedTypes({ formats = [], encodings = [] }: DatastreamRule): string[] | undefined {
  const outer = encodings.at(-1);
  const types = outer
    ? [ENCODED_AS.get((typeof outer === 'string' ? outer : outer.name).toLowerCase())]
    : formats.map(({ mimeType }) => mimeType);
  return types.length > 0 && types.every((type) => type !== undefined) ? [...new Set(types)] : undefined;
}
