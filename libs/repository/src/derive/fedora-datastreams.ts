import { Readable } from 'node:stream';
import { type FedoraVersion } from '@scrinium/exchange';
import { writeRelsExt } from '@scrinium/metadata';
import {
  actionToRead,
  type Datastream,
  findDatastream,
  MODEL_NAMESPACE,
  pidToUri,
  PREDICATES,
  type Relation,
  type StoredObject,
} from '@scrinium/model';
import type { Structure } from '../core/objects/structure.js';
import type { ContentModels } from '../core/models/content-models.js';
import type { ObjectView } from '../core/access/object-view.js';
import type { DatastreamReads } from './datastream-reads.js';
import type { Delivery } from '../core/access/delivery.js';
import type { GeneratedDatastreams } from './generated-datastreams.js';
import type { History } from '../core/objects/history.js';
import { STRUCTURE_IDS } from '../core/writes/known-datastreams.js';

/** A version of a datastream, with the version of the object that has its bytes. */
export type HeldVersion = FedoraVersion & { object: StoredObject };

const MAX_ID_LENGTH = 64;

/** An object's datastreams as Fedora 3 has them: each with versions of its own. */
export class FedoraDatastreams {
  constructor(
    private readonly history: History,
    private readonly reads: DatastreamReads,
    private readonly generated: GeneratedDatastreams,
    private readonly structure: Structure,
    private readonly models: ContentModels,
  ) {}

  /** Each datastream's versions by its id, oldest first. Only the owner and admins get earlier versions. */
  async histories(view: ObjectView): Promise<Map<string, HeldVersion[]>> {
    const { object } = view;
    const mayInspect = view.may('inspect');
    // What is stored under these ids can show what others may not see.
    const stored = view.datastreams.filter(
      ({ id }) => mayInspect || ![...STRUCTURE_IDS, 'IIIF-MANIFEST'].includes(id),
    );
    const lists = new Map(stored.map(({ id }) => [id, [] as Omit<HeldVersion, 'versionId'>[]]));
    for await (const then of mayInspect ? this.history.objectsOf(view) : [object]) {
      for (const [id, list] of lists) {
        const datastream = findDatastream(then.record, id);
        if (!datastream) list.length = 0;
        else if (isSameVersion(list.at(-1), datastream))
          Object.assign(list.at(-1) ?? {}, {
            state: datastream.state,
            checksums: datastream.checksums,
            fedora: datastream.fedora,
          });
        else {
          // Here only new bytes give a datastream a new time, but in Fedora a new label does too.
          const isAsOld = datastream.lastModified <= (list.at(-1)?.lastModified ?? '');
          list.push({
            ...datastream,
            ...(isAsOld && { lastModified: then.record.lastModified }),
            object: then,
          });
        }
      }
    }
    for (const id of this.generatedIds(view)) {
      const list = lists.get(id) ?? [];
      const { created, lastModified, lastModifiedBy } = object.record;
      const times = { created, lastModified: list.length > 0 ? lastModified : created, lastModifiedBy };
      const mimeType = id === 'RELS-EXT' ? 'application/rdf+xml' : 'text/xml';
      const fedora = { controlGroup: 'X' } as const;
      lists.set(id, [
        ...list,
        { id, label: '', state: 'Active', mimeType, fedora, ...times, object, isGenerated: true },
      ]);
    }
    return withVersionIds(lists);
  }

  /** One datastream's versions; none if it does not exist. Only callers who could read it learn which is the case. */
  async historyOf(view: ObjectView, id: string): Promise<HeldVersion[]> {
    view.demand(actionToRead(findDatastream(view.object.record, id) ?? { id, state: 'Active' }));
    return (await this.histories(view)).get(id) ?? [];
  }

  isGenerated(view: ObjectView, id: string): boolean {
    return this.generatedIds(view).includes(id);
  }

  /** The content of a version that `histories` gave. */
  async read(view: ObjectView, { id, object, isGenerated }: HeldVersion): Promise<Delivery> {
    const isPresent =
      findDatastream(view.object.record, id)?.lastModified ===
      findDatastream(object.record, id)?.lastModified;
    if (!isGenerated) return this.reads.from(view, id, (isPresent ? view.object : object).version);
    if (id !== 'RELS-EXT') return this.reads.from(view, id);
    return { ...this.structure.relsExt(view), chunks: writeRelsExt(object.record.pid, this.relations(view)) };
  }

  /** A generated datastream of an earlier version of the object. Membership has no versions, so it is left out. */
  async readEarlier(view: ObjectView, object: StoredObject, id: string): Promise<Delivery> {
    const { pid, model, relations } = object.record;
    if (findDatastream(object.record, id) && id === 'DC') return this.reads.from(view, id, object.version);
    // An earlier version is never public, even if the object was at that time.
    if (id !== 'RELS-EXT')
      return {
        ...(await this.reads.from(view.at(object), id)),
        isPublic: false,
      };
    const all = [
      { predicate: PREDICATES.hasModel, object: pidToUri(`${MODEL_NAMESPACE}:${model}`) },
      ...relations,
    ];
    return {
      ...this.structure.relsExt(view),
      isPublic: false,
      chunks: writeRelsExt(pid, Readable.from(all)),
    };
  }

  async open(view: ObjectView, version: HeldVersion): Promise<AsyncIterable<Buffer>> {
    if (!version.isGenerated) return this.reads.openSound(version.object, version);
    const delivery = await this.read(view, version);
    const body = 'chunks' in delivery ? delivery.chunks : 'open' in delivery ? await delivery.open() : '';
    return Readable.from(body, { objectMode: false });
  }

  /** A client looks for the predicate that it wrote, and only DOMS writes isPartOfCollection. */
  async *relations(view: ObjectView): AsyncGenerator<Relation> {
    const isDoms = this.models.of(view.object.record).lineage.includes('DomsObject');
    for await (const relation of this.structure.statements(view)) {
      const isRenamed = !isDoms && relation.predicate === PREDICATES.isPartOfCollection;
      yield isRenamed ? { ...relation, predicate: PREDICATES.isMemberOfCollection } : relation;
    }
  }

  private generatedIds(view: ObjectView): string[] {
    const { record } = view.object;
    const hasOwnDc = findDatastream(record, 'DC') && findDatastream(record, 'JSON-LD')?.state !== 'Active';
    return this.generated
      .idsFor(view)
      .filter((id) => STRUCTURE_IDS.includes(id) || (id === 'DC' && !hasOwnDc));
  }
}

function isSameVersion(a: Datastream | undefined, b: Datastream): boolean {
  const facts = ({ digest, url, label, fedora }: Datastream) =>
    JSON.stringify([
      digest,
      url,
      label,
      fedora?.versionId,
      fedora?.mimeType,
      fedora?.formatUri,
      fedora?.altIds,
    ]);
  return a !== undefined && facts(a) === facts(b);
}

/** In FOXML no two datastreams or versions may have the same id, as the third of OCTETS and OCTETS.2 would. */
function withVersionIds(lists: Map<string, Omit<HeldVersion, 'versionId'>[]>): Map<string, HeldVersion[]> {
  const taken = new Set(lists.keys());
  const named = (version: Omit<HeldVersion, 'versionId'>, at: number): HeldVersion => {
    const nth = (number: number) => `${version.id.slice(0, MAX_ID_LENGTH - 8)}.${number}`;
    let versionId = version.fedora?.versionId ?? nth(at);
    for (let next = at; taken.has(versionId); next++) versionId = nth(next);
    taken.add(versionId);
    return { ...version, versionId };
  };
  return new Map([...lists].sort(([a], [b]) => (a < b ? -1 : 1)).map(([id, list]) => [id, list.map(named)]));
}
