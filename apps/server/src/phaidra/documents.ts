import { Injectable } from '@nestjs/common';
import { type Text } from '@scrinium/metadata';
import { findDatastream, containerKindOf, type ObjectRecord, PREDICATES, targetOf } from '@scrinium/model';
import { ContentModels, Descriptions, Members, type ObjectView, Relations } from '@scrinium/repository';

export type SearchDocument = Record<string, unknown>;

/** Each with its key, and the key of its inverse. */
export const RELATION_KEYS: [predicate: string, key: string, inverse?: string][] = [
  [PREDICATES.hasSuccessor, 'hassuccessor', 'issuccessorof'],
  [PREDICATES.isThumbnailFor, 'isthumbnailfor', 'hasthumbnail'],
  [PREDICATES.isBackSideOf, 'isbacksideof', 'hasbackside'],
  [PREDICATES.isAlternativeFormatOf, 'isalternativeformatof', 'hasalternativeformat'],
  [PREDICATES.isAlternativeVersionOf, 'isalternativeversionof', 'hasalternativeversion'],
  [PREDICATES.references, 'references', 'isreferencedby'],
  [PREDICATES.hasTrack, 'hastrack'],
  [PREDICATES.isInAdminSet, 'isinadminset'],
];

const RESOURCE_TYPES = new Map(
  Object.entries({
    Picture: 'image',
    PDFDocument: 'text',
    Audio: 'sound',
    Video: 'video',
    Collection: 'collection',
    Container: 'dataset',
    Resource: 'interactiveresource',
    Book: 'book',
    Page: 'bookpart',
  }),
);

export const resourceTypeOf = ({ lineage }: { lineage: string[] }): string =>
  lineage.map((id) => RESOURCE_TYPES.get(id)).find(Boolean) ?? 'other';

export const EVERY = { limit: 1_000_000 };

/** Objects as the documents of PHAIDRA's search index, with what the caller may know of them. */
@Injectable()
export class SearchDocuments {
  constructor(
    private readonly descriptions: Descriptions,
    private readonly relations: Relations,
    private readonly members: Members,
    private readonly models: ContentModels,
  ) {}

  /** `wants` spares the work for fields that would be dropped. */
  async of(view: ObjectView, wants: (field: string) => boolean = () => true): Promise<SearchDocument> {
    const { record } = view.object;
    const { pid, owner, model: cmodel, created, lastModified: modified } = record;
    const size = view.datastreams.find(({ id }) => id === 'OCTETS')?.size;
    const fields = {
      pid,
      owner,
      cmodel,
      created,
      modified,
      size,
      tcreated: created,
      tmodified: modified,
      tsize: size,
      resourcetype: resourceTypeOf(this.models.of(record)),
      isrestricted: view.isRestricted || undefined,
      checkafter: view.openFrom,
      datastreams: view.datastreams.map(({ id }) => id),
      ...descriptiveFields(await this.descriptions.searchFieldsOf(view)),
      ...(await this.outbound(view, wants)),
      ...(await this.holders(view, wants)),
    };
    return withoutEmpty(fields);
  }

  async outbound(
    view: ObjectView,
    wants: (field: string) => boolean = () => true,
  ): Promise<Record<string, string[]>> {
    const { caller, object } = view;
    const keys = RELATION_KEYS.filter(([, key]) => wants(key));
    const isNeeded = keys.length > 0 && object.record.relations.length > 0;
    const stated = isNeeded
      ? (await this.relations.list(caller, object.record.pid, { ...EVERY, direction: 'outbound' })).items
      : [];
    const lists = keys.map(([predicate, key]): [string, string[]] => [
      key,
      stated.filter((one) => one.predicate === predicate).map((one) => targetOf(one) ?? one.object),
    ]);
    const holding = containerKindOf(this.models.of(object.record));
    const key = holding === 'lists' ? 'haspart' : 'hasmember';
    if (holding && wants(key)) lists.push([key, await this.membersOf(view)]);
    return Object.fromEntries(lists.filter(([, list]) => list.length > 0));
  }

  async membersOf(view: ObjectView): Promise<string[]> {
    const pids: string[] = [];
    for await (const pid of this.members.pidsOf(view)) pids.push(pid);
    return pids;
  }

  holderKeyOf(holder: ObjectRecord): 'ispartof' | 'ismemberof' {
    return containerKindOf(this.models.of(holder)) === 'lists' ? 'ispartof' : 'ismemberof';
  }

  private async holders(view: ObjectView, wants: (field: string) => boolean): Promise<SearchDocument> {
    const fields: { ispartof: string[]; ismemberof: string[] } & SearchDocument = {
      ispartof: [],
      ismemberof: [],
    };
    for (const { object } of (await this.members.holdersOf(view.caller, view.object.record.pid, EVERY))
      .items) {
      const { pid } = object.record;
      const name = `pos_in_${pid.replace(':', '_')}`;
      fields[this.holderKeyOf(object.record)].push(pid);
      if (wants(name)) fields[name] = await this.members.positionOf(view, pid);
    }
    return fields;
  }
}

export const hasRecord = ({ object }: ObjectView): boolean =>
  findDatastream(object.record, 'JSON-LD')?.state === 'Active';

function descriptiveFields(described: Record<string, Text[]>): SearchDocument {
  const lists: Record<string, string[]> = {};
  for (const [name, values] of Object.entries(described)) {
    for (const { value, language } of values) {
      const tagged = language && name.startsWith('dc_') ? [`${name}_${language}`] : [];
      const isPlain = tagged.length === 0 || ['dc_title', 'dc_description'].includes(name);
      for (const key of [...(isPlain ? [name] : []), ...tagged]) (lists[key] ??= []).push(value);
    }
  }
  const sorts = (described.dc_title ?? []).flatMap(({ value, language }): [string, string][] =>
    ['sort_dc_title', ...(language ? [`sort_${language}_dc_title`] : [])].map((key) => [key, value]),
  );
  return {
    ...lists,
    ...Object.fromEntries(sorts),
    dc_license: described.dc_rights?.map(({ value }) => value),
    oer: lists.oer && true,
  };
}

export function withoutEmpty(fields: SearchDocument): SearchDocument {
  return Object.fromEntries(
    Object.entries(fields).filter(
      ([, value]) => value !== undefined && !(Array.isArray(value) && value.length === 0),
    ),
  );
}
