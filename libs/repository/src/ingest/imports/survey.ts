import { REPOSITORY_ROOT, type Source, type SourceItem, type SourceObject } from '@scrinium/exchange';
import {
  type ContentModel,
  containerKindOf,
  isPid,
  messageOf,
  predicateName,
  type Relation,
  type State,
} from '@scrinium/model';
import type { ContentModels } from '../../core/models/content-models.js';
import { closersOf } from './closers.js';
import { idIn, membershipIn, modelsNamed, namesLicence } from '../../core/models/foreign-relations.js';

/** What must be known of an object before any is written. */
export interface Entry {
  item: SourceItem;
  id: string;
  owner: string;
  lastModified: string | undefined;
  /** The model of a holder that it says it has. */
  holderModel: ContentModel | undefined;
  /** Whether it has no file and no model that rules out members. */
  canHold: boolean;
  isRights: boolean;
  order: string[];
  parent: string | undefined;
  /** Its parent, and the book that it is a page of. */
  parents: string[];
  hasAcl: boolean;
  state: State;
  hasPrivateFile: boolean;
  /** What closes or restricts it, in words. */
  closers: string[];
  /** What closes it in those of its binaries that the source keeps as objects of their own. */
  closedByBinaries: string[];
  /** The object that its children are members of too. */
  membershipResource: string | undefined;
}

export interface Survey {
  entries: Map<string, Entry>;
  unreadable: { name: string; reason: string }[];
  /** By holder. */
  members: Map<string, Set<string>>;
  licences: Set<string>;
  /** The PIDs that relations point to. */
  named: Set<string>;
}

const LDP = 'http://www.w3.org/ns/ldp#';

export function addTo(lists: Map<string, Set<string>>, key: string, value: string): void {
  lists.set(key, (lists.get(key) ?? new Set<string>()).add(value));
}

/** Reads every object once, without its content. `progress` may throw, to stop. */
export async function survey(
  source: Source,
  models: ContentModels,
  progress: (count: number) => void,
): Promise<Survey> {
  const found: Survey = {
    entries: new Map(),
    unreadable: [],
    members: new Map(),
    licences: new Set(),
    named: new Set(),
  };
  const closedByBinaries = new Map<string, Set<string>>();
  for await (const item of source.items()) {
    progress(found.entries.size + found.unreadable.length);
    try {
      const object = await item.read();
      const twin = found.entries.get(object.id);
      if (twin) throw new Error(`It holds ${object.id}, as ${twin.item.name} does.`);
      found.entries.set(object.id, entryOf(item, object, models));
      for (const relation of object.latest.relations) note(found, object.id, relation);
      const { parent = REPOSITORY_ROOT, asDatastream } = object;
      for (const reason of asDatastream ? closersOf(asDatastream) : [])
        addTo(closedByBinaries, parent === REPOSITORY_ROOT ? object.id : parent, reason);
    } catch (error) {
      found.unreadable.push({ name: item.name, reason: messageOf(error) });
    }
  }
  for (const [id, reasons] of closedByBinaries) found.entries.get(id)?.closedByBinaries.push(...reasons);
  for (const { id, parent = REPOSITORY_ROOT } of found.entries.values()) {
    const holders =
      parent === REPOSITORY_ROOT ? [] : [parent, found.entries.get(parent)?.membershipResource ?? parent];
    for (const holder of holders) addTo(found.members, holder, id);
  }
  return found;
}

export function note({ members, licences, named }: Survey, id: string, relation: Relation): void {
  const target = idIn(relation);
  const way = membershipIn(relation);
  if (target === undefined) return;
  if (isPid(target)) named.add(target);
  if (way) addTo(members, way === 'to holder' ? target : id, way === 'to holder' ? id : target);
  if (namesLicence(relation)) licences.add(target);
}

function entryOf(
  item: SourceItem,
  { id, latest, lastModified, order, parent, hasAcl = false, closedBy, rights }: SourceObject,
  models: ContentModels,
): Entry {
  const { declared, alike } = modelsNamed(latest.relations, models);
  const canHold =
    declared.length === 0 && !latest.datastreams.some((datastream) => datastream.id === 'OCTETS');
  const ldp = (name: string) => latest.relations.find(({ predicate }) => predicate === LDP + name);
  const isDirect =
    /[#/](hasMember|member)$/.test(ldp('hasMemberRelation')?.object ?? '') &&
    (ldp('insertedContentRelation')?.object ?? LDP).startsWith(LDP);
  const resource = isDirect ? ldp('membershipResource') : undefined;
  const books = latest.relations.filter(({ predicate }) => predicateName(predicate) === 'isPageOf').map(idIn);
  return {
    item,
    id,
    owner: latest.owner,
    lastModified,
    // A name alone never makes a Container, which would take its members out of search.
    holderModel:
      declared.find(containerKindOf) ??
      (canHold ? alike.find((model) => containerKindOf(model) === 'lists') : undefined),
    canHold,
    isRights: declared.some(({ lineage }) => lineage.includes('Rights')),
    order,
    parent,
    parents: [parent, ...books].filter((one) => one !== undefined),
    hasAcl,
    state: latest.state,
    hasPrivateFile: latest.datastreams.some((one) => one.id === 'OCTETS' && one.state !== 'Active'),
    closers: closersOf({ ...latest, closedBy, rights }),
    closedByBinaries: [],
    membershipResource: resource && idIn(resource),
  };
}
