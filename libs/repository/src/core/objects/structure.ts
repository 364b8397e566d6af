import {
  type MetadataLimits,
  parseCollectionOrder,
  parseRelsExt,
  writeCollectionOrder,
  writeRelsExt,
} from '@scrinium/metadata';
import {
  containerKindOf,
  isCollectionMembership,
  MODEL_NAMESPACE,
  parseRelation,
  pidToUri,
  PREDICATES,
  type Relation,
  ScriniumError,
} from '@scrinium/model';
import { FEDORA_OBJECT } from '../models/foreign-relations.js';
import type { Links } from '../../platform/links.js';
import type { ContentModels } from '../models/content-models.js';
import type { ObjectView } from '../access/object-view.js';
import type { Streamed } from '../access/delivery.js';
import type { Change, Editor } from '../writes/editor.js';
import type { Relations } from './relations.js';
import type { Members } from '../members/members.js';

const ALL = 1_000_000;
const keyOf = ({ predicate, object, literal }: Relation): string =>
  JSON.stringify([
    isCollectionMembership({ predicate }) ? PREDICATES.isPartOfCollection : predicate,
    object,
    literal,
  ]);

const modelUriOf = ({ object }: ObjectView): string => pidToUri(`${MODEL_NAMESPACE}:${object.record.model}`);

/** RELS-EXT and COLLECTIONORDER: generated for the caller from relations and members, and written by changing those. */
export class Structure {
  constructor(
    private readonly editor: Editor,
    private readonly models: ContentModels,
    private readonly relations: Relations,
    private readonly members: Members,
    private readonly links: Links,
    private readonly limits: MetadataLimits,
  ) {}

  relsExt(view: ObjectView): Streamed {
    return this.xml(view, writeRelsExt(view.object.record.pid, this.statements(view)));
  }

  collectionOrder(view: ObjectView): Streamed | undefined {
    return (
      containerKindOf(this.models.of(view.object.record)) &&
      this.xml(view, writeCollectionOrder(this.members.pidsOf(view)))
    );
  }

  /** What the caller cannot see is not in their RELS-EXT, and stays as it is. */
  async writeRelsExt(change: Change, bytes: Buffer): Promise<ObjectView> {
    const view = await this.editor.check(change);
    const isStated = ({ predicate, object }: Relation) =>
      predicate !== PREDICATES.itemID && object !== FEDORA_OBJECT;
    const given = parseRelsExt(bytes, change.pid, this.limits).filter(isStated);
    const wanted = new Map(
      given.map((one) => parseRelation({ literal: false, ...one })).map((one) => [keyOf(one), one]),
    );
    const removed: Relation[] = [];
    for await (const relation of this.statements(view)) {
      const isOurs = relation.predicate === PREDICATES.itemID || relation.object === modelUriOf(view);
      if (!wanted.delete(keyOf(relation)) && !isOurs) removed.push(relation);
    }
    // The difference is only right for the version that it was worked out from.
    const precondition: Change['precondition'] = ({ version }) => {
      if (version !== view.object.version)
        throw new ScriniumError('conflict', `${change.pid} changed meanwhile. Send RELS-EXT again.`);
      return true;
    };
    return this.relations.change(
      { ...change, precondition },
      [...wanted.values()],
      removed,
      'Changed RELS-EXT',
    );
  }

  async writeCollectionOrder(change: Change, bytes: Buffer): Promise<ObjectView> {
    return (await this.members.reorder(change, parseCollectionOrder(bytes, this.limits))).holder;
  }

  private xml(view: ObjectView, chunks: AsyncIterable<string>): Streamed {
    return { mimeType: 'text/xml', charset: 'utf-8', isPublic: !view.caller, chunks };
  }

  async *statements(view: ObjectView): AsyncGenerator<Relation> {
    const { record } = view.object;
    const model = modelUriOf(view);
    yield { predicate: PREDICATES.itemID, object: this.links.oaiIdentifier(record.pid), literal: true };
    yield { predicate: PREDICATES.hasModel, object: model };
    yield { predicate: PREDICATES.isObjectType, object: model };
    yield* (await this.relations.list(view.caller, record.pid, { direction: 'outbound', limit: ALL })).items;
    const kind = containerKindOf(this.models.of(record));
    if (!kind) return;
    const predicate = kind === 'encloses' ? PREDICATES.hasMember : PREDICATES.hasCollectionMember;
    for await (const pid of this.members.pidsOf(view)) yield { predicate, object: pidToUri(pid) };
  }
}
