import { bounds, type ContentModel, type DatastreamRule } from './content-model.js';
import { baseId, type Datastream } from './datastream.js';
import { mediaTypeMatches } from './media-type.js';
import type { ObjectRecord } from './object.js';
import { predicateName } from './relation.js';

type File = Pick<Datastream, 'id' | 'mimeType'>;

/** Every way in which an object breaks its model. An object that is not Active may be incomplete. */
export function breachesOf(record: ObjectRecord, model: ContentModel): string[] {
  const complete = record.state === 'Active';
  const present = record.datastreams.filter((datastream) => datastream.state !== 'Deleted');
  const breaches = datastreamBreaches(present, model, complete);
  if (complete && model.requiresTitle && record.label === '') breaches.push('it needs a title');
  for (const { predicate, occurs } of model.relations) {
    const count = record.relations.filter((relation) => relation.predicate === predicate).length;
    breaches.push(...countBreaches(`${predicateName(predicate)} relation`, count, occurs, complete));
  }
  return breaches;
}

export function datastreamBreaches(files: File[], model: ContentModel, complete: boolean): string[] {
  return Object.entries(model.datastreams).flatMap(([id, rule]) => {
    const own = files.filter((file) => baseId(file.id) === id);
    return [
      ...countBreaches(`${id} datastream`, own.length, rule.occurs, complete),
      ...own
        .filter((file) => !formatAllowed(rule, file.mimeType))
        .map(
          (file) => `${file.id} was found to be ${file.mimeType}, but the model allows ${allowedTypes(rule)}`,
        ),
    ];
  });
}

export function countBreaches(what: string, count: number, occurs: string, complete: boolean): string[] {
  const { min, max } = bounds(occurs);
  const some = (number: number): string => `${number} ${what}${number === 1 ? '' : 's'}`;
  if (count > max)
    return [`it allows ${max === 0 ? `no ${what}` : `at most ${some(max)}`}, but has ${count}`];
  if (complete && count < min)
    return [`it needs ${min < max ? 'at least ' : ''}${some(min)}, but has ${count}`];
  return [];
}

function formatAllowed({ formats = [] }: DatastreamRule, type: string): boolean {
  return (
    formats.length === 0 || formats.some(({ mimeType }) => !mimeType || mediaTypeMatches(mimeType, type))
  );
}

function allowedTypes({ formats = [] }: DatastreamRule): string {
  return [...new Set(formats.map((format) => format.mimeType))].join(', ');
}
