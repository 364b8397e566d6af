// The objects here that stand for one of DSpace's: itself, and a member for each file of an item that has several.
import { Readable } from 'node:stream';
import { serializeRecord } from '@scrinium/metadata';
import {
  baseId,
  type Declaration,
  type Field,
  listed,
  PREDICATES,
  quoted,
  type Relation,
  writableText,
} from '@scrinium/model';
import {
  type Interpretation,
  type Keep,
  type SourceDatastream,
  type SourceItem,
  type SourceObject,
  unusable,
} from '../source/source.js';
import { ACCESSIONED, Description } from './description.js';
import { type Bitstream, bytesOf, type DspaceObject, idOfHandle, ORIGINAL } from './dspace-object.js';
import { creativeCommonsIn } from './field-mapping.js';
import { type Access, itemAccess } from './item-access.js';
import type { ListedFile } from './listings.js';
import type { GroupsIn } from './readers.js';

const MAX_LICENCE_BYTES = 1024 * 1024;

/** What is known of an object from the rest of its source. */
export interface Surroundings {
  /** Its package's path in the source. */
  name: string;
  id: string;
  holders: NonNullable<Interpretation['holders']>;
  /** The ids of those of them that are not in the source. */
  absentHolders: string[];
  groupsIn: GroupsIn;
  ignoreMissing: boolean;
}

interface Stream extends Pick<SourceDatastream<never>, 'id' | 'state'>, Partial<Bitstream> {}

interface Part {
  id: string;
  description: () => Description;
  streams: Stream[];
  access: Access;
  relations?: Relation[];
  warnings?: string[];
  interpretation: Interpretation;
}

export const idOf = ({ handle }: DspaceObject, name: string): string =>
  handle ? idOfHandle(handle) : `file:${encodeURI(name.toWellFormed())}`;

/** The private datastreams, under ids that mean nothing here: DSpace's THUMBNAIL is not to be taken for ours. */
function privateStreams({ records }: DspaceObject, others: Bitstream[]): Stream[] {
  const taken = new Set<string>();
  const unused = (wanted: string): string => {
    const base = wanted.replace(/[^\w.-]/g, '_').slice(0, 56);
    let id = base;
    for (let number = 2; taken.has(id); number++) id = `${base}.${number}`;
    taken.add(id);
    return id;
  };
  return [
    ...[...records].map(([name, file]) => ({ id: unused(`SOURCE-${name}`), name, file })),
    ...others.map((file) => ({ ...file, id: unused(`BUNDLE-${file.bundle}`) })),
  ].map((stream) => ({ ...stream, state: 'Inactive' }));
}

/** Any other bundle is counted in the report, once, by its first file. */
const isUnderstood = ({ id, state, bundle }: Stream): boolean =>
  state === 'Active' || !bundle || ['LICENSE', 'CC-LICENSE'].includes(bundle) || baseId(id) !== id;

/** Before DSpace had fields for a Creative Commons licence, it kept the address in these files. */
async function licenceInFiles(streams: Stream[]): Promise<string | undefined> {
  for (const { bundle, name = '', file } of streams) {
    if (bundle !== 'CC-LICENSE' || !/^license_(url|rdf)/.test(name) || !file || file.size > MAX_LICENCE_BYTES)
      continue;
    const addresses = (await bytesOf(file, name)).toString().match(/https?:\/\/[^\s"'<>]+/g) ?? [];
    const licence = addresses.map(creativeCommonsIn).find(Boolean);
    if (licence) return licence;
  }
  return undefined;
}

function accessionedAt({ values }: DspaceObject): string | undefined {
  const text = values.find(({ field }) => field === ACCESSIONED)?.text ?? '';
  const time = /^\d{4}-\d\d-\d\d(T[\d:.]+Z)?$/.test(text) ? Date.parse(text) : NaN;
  return Number.isNaN(time) ? undefined : new Date(time).toISOString();
}

async function read<Kept>(
  object: DspaceObject,
  { id, streams, access, relations = [], interpretation, ...part }: Part,
  keep: Keep<Kept> | undefined,
  fields: Field[] | undefined,
): Promise<SourceObject<Kept>> {
  const created = accessionedAt(object);
  const { lastModified } = object;
  const description = part.description();
  const all = [...streams];
  if (fields) {
    const bytes = serializeRecord(description.record(fields, await licenceInFiles(streams)));
    const file: ListedFile = { size: bytes.length, chunks: () => Readable.from([bytes]) };
    all.unshift({ id: 'JSON-LD', state: 'Active', mimeType: 'application/ld+json', file });
  }
  const datastreams: SourceDatastream<Kept>[] = [];
  for (const { id, state, name, description = '', mimeType = '', size, checksums = [], file } of all) {
    if (!file) continue;
    const kept = await keep?.(Readable.from(file.chunks(), { objectMode: false }));
    const facts = { id, state, label: description, filename: name, mimeType, size, checksums };
    datastreams.push({ ...facts, created, lastModified, kept });
  }
  const latest = {
    time: lastModified ?? created,
    author: undefined,
    message: 'Exported from DSpace',
    label: description.title ?? streams.find((one) => one.id === 'OCTETS')?.name ?? '',
    state: object.isWithdrawn ? ('Inactive' as const) : ('Active' as const),
    owner: '',
    relations,
    datastreams,
  };
  const closedFiles = streams.flatMap(({ id: subject, state, bundle }): Declaration[] =>
    bundle && state !== 'Active'
      ? [{ respect: 'access', subject, reason: `Files of the bundle ${bundle} are private here.` }]
      : [],
  );
  return {
    id,
    created,
    lastModified,
    versions: [latest],
    latest,
    order: [],
    closedBy: access.closedBy,
    warnings: [...(part.warnings ?? []), ...description.warnings],
    missing: streams.flatMap((one) => (one.file ? [] : one.id)),
    interpretation: {
      ...interpretation,
      rights: access.rights,
      closedBy: access.closedBy,
      understood: all.filter(isUnderstood).map((one) => one.id),
      unknownFields: description.unknownFields,
      declared: [
        ...(interpretation.declared ?? []),
        ...description.declared,
        ...access.declared,
        ...closedFiles,
      ],
    },
  };
}

function memberPart(itemId: string, file: Bitstream, at: number, access: Access): Part {
  const values = [
    { field: 'dc.title', text: writableText(file.name) },
    { field: 'dc.description', text: writableText(file.description ?? '') },
  ].filter(({ text }) => text);
  return {
    id: `${itemId}/${file.sequence ?? at + 1}/${encodeURIComponent(file.name.toWellFormed())}`,
    description: () => new Description({ type: 'ITEM', values, unknownFields: [] }),
    streams: [{ ...file, id: 'OCTETS', state: 'Active' }],
    access,
    relations: file.isPrimary ? [{ predicate: PREDICATES.isThumbnailFor, object: itemId }] : [],
    interpretation: { holders: [{ id: itemId, position: at + 1 }], hasMadeUpId: true },
  };
}

/** An item that lacks a file fails as a whole, before any of its members is written. */
export function sourceItemsOf(object: DspaceObject, around: Surroundings): SourceItem[] {
  const { name, id, holders } = around;
  const { type, bitstreams } = object;
  const missing = bitstreams.flatMap(({ name, file }) => (file ? [] : name));
  if (missing.length > 0 && !around.ignoreMissing)
    throw unusable(
      `These files of it are not in the source: ${listed(missing.map(quoted))}. An import takes the rest with --ignore-missing.`,
    );
  const originals = bitstreams.filter(({ bundle }) => type === 'ITEM' && bundle === ORIGINAL);
  const logo = bitstreams.find(({ bundle }) => type !== 'ITEM' && bundle === 'LOGO');
  const shown = new Set(logo ? [logo] : originals);
  const others = bitstreams.filter((file) => !shown.has(file));
  const { own, files } = itemAccess(object, originals, around.groupsIn);
  const hasMembers = originals.length > 1;
  const misspelt = others.find(({ bundle }) => bundle.toUpperCase() === ORIGINAL)?.bundle;
  const main: Part = {
    id,
    description: () => new Description(object),
    streams: [
      ...(hasMembers ? [] : [...shown]).map((file): Stream => ({
        ...file,
        id: logo ? 'THUMBNAIL' : 'OCTETS',
        state: 'Active',
      })),
      ...privateStreams(object, others),
    ],
    access: own,
    warnings: [
      ...object.warnings,
      ...(misspelt ? [`The files of its bundle ${misspelt} are private, as that is not ${ORIGINAL}.`] : []),
    ],
    interpretation: {
      model: type !== 'ITEM' ? 'Collection' : hasMembers ? 'Container' : undefined,
      holders,
      hasMadeUpId: id.startsWith('file:'),
      bringsItsFiles: type === 'ITEM',
      declared: around.absentHolders.map((subject) => ({
        respect: 'members',
        subject,
        reason: `It is in ${subject}, which is not in the source.`,
      })),
    },
  };
  const members = hasMembers ? originals.map((file, at) => memberPart(id, file, at, files[at] ?? own)) : [];
  return [main, ...members].map((part, at) => ({
    name: at === 0 ? name : `${name} (file ${at})`,
    read: (keep, fields) => read(object, part, keep, fields),
  }));
}
