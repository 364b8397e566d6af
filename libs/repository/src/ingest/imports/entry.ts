import type { SourceObject } from '@scrinium/exchange';
import { containerKindOf, predicateName, type State } from '@scrinium/model';
import { digestOf } from '@scrinium/ocfl';
import type { ContentModels } from '../../core/models/content-models.js';
import { idIn, modelsNamed } from '../../core/models/foreign-relations.js';
import { closersOf } from './closers.js';
import { type Uninterpreted, uninterpretedIn } from './uninterpreted.js';

/** What must be known of an object before any is written. It is kept as JSON. */
export interface Entry {
  /** The name of its item in the source. */
  name: string;
  id: string;
  hasMadeUpId: boolean | undefined;
  owner: string;
  lastModified: string | undefined;
  /** Changes with the object, if its source says when it was last modified. */
  digest: string | undefined;
  /** The id of the model of a holder that it says it has. */
  holderModel: string | undefined;
  /** Whether its interpretation gives it a main file. Then it is a holder only if it has members. */
  hasMainFile: boolean;
  /** Whether it has no file and no model that rules out members. */
  canHold: boolean;
  isRights: boolean;
  parent: string | undefined;
  /** Its parent, and the book that it is a page of. */
  parents: string[];
  hasAcl: boolean;
  state: State;
  isPrivate: boolean;
  hasPrivateFile: boolean;
  /** What closes or restricts it, in words. */
  closers: string[];
  /** What closes it in those of its binaries that the source keeps as objects of their own. */
  closedByBinaries: string[];
  /** The object that its children are members of too. */
  membershipResource: string | undefined;
  /** The objects whose files are copied into it as captions. */
  captions?: string[] | undefined;
  bringsItsFiles: boolean | undefined;
  uninterpreted: Uninterpreted;
}

const LDP = 'http://www.w3.org/ns/ldp#';

/** Many members look up their holder's entry, so what grows with its members is not in it. */
export function entryOf(name: string, object: SourceObject, models: ContentModels): Entry {
  const { id, latest, lastModified, parent, hasAcl = false, closedBy, rights, interpretation } = object;
  const { declared, alike } = modelsOf(object, models);
  const canHold =
    declared.length === 0 && !latest.datastreams.some((datastream) => datastream.id === 'OCTETS');
  const books = latest.relations.filter(({ predicate }) => predicateName(predicate) === 'isPageOf').map(idIn);
  // A name alone never makes a Container, which would take its members out of search.
  const holderModel =
    declared.find(containerKindOf) ??
    (canHold ? alike.find((model) => containerKindOf(model) === 'lists') : undefined);
  return {
    name,
    id,
    hasMadeUpId: interpretation?.hasMadeUpId,
    owner: latest.owner,
    lastModified,
    digest: lastModified && digestOfFacts(object),
    holderModel: holderModel?.id,
    hasMainFile: interpretation?.aliases?.OCTETS !== undefined,
    canHold,
    isRights: declared.some(({ lineage }) => lineage.includes('Rights')),
    parent,
    parents: [parent, ...books].filter((one) => one !== undefined),
    hasAcl,
    state: latest.state,
    isPrivate: interpretation?.rights?.access === 'private',
    hasPrivateFile: latest.datastreams.some((one) => one.id === 'OCTETS' && one.state !== 'Active'),
    closers: closersOf({ ...latest, closedBy, rights, interpretation }),
    closedByBinaries: [],
    membershipResource: membershipResourceOf(object),
    captions: interpretation?.captions,
    bringsItsFiles: interpretation?.bringsItsFiles,
    uninterpreted: uninterpretedIn(object, models),
  };
}

/** The model of its interpretation takes the place of all that its relations name. */
export function modelsOf(
  { latest, interpretation }: SourceObject,
  models: ContentModels,
): ReturnType<typeof modelsNamed> {
  const interpreted = models.find(interpretation?.model ?? '');
  return interpreted ? { declared: [interpreted], alike: [] } : modelsNamed(latest.relations, models);
}

function digestOfFacts({ latest, lastModified, versions, interpretation }: SourceObject): string {
  const datastreams = latest.datastreams.map((one) => ({ ...one, bytes: undefined }));
  return digestOf(
    JSON.stringify([lastModified, versions.length, { ...latest, datastreams }, interpretation]),
    'sha256',
  );
}

function membershipResourceOf({ latest }: SourceObject): string | undefined {
  const ldp = (name: string) => latest.relations.find(({ predicate }) => predicate === LDP + name);
  const isDirect =
    /[#/](hasMember|member)$/.test(ldp('hasMemberRelation')?.object ?? '') &&
    (ldp('insertedContentRelation')?.object ?? LDP).startsWith(LDP);
  const resource = isDirect ? ldp('membershipResource') : undefined;
  return resource && idIn(resource);
}
