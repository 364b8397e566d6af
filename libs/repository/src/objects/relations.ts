import type { Catalog, RelationQuery, Triple } from '@scrinium/catalog';
import {
  type Account,
  type Caller,
  changesTarget,
  isEnclosure,
  isGuard,
  isRightsRelation,
  type ObjectRecord,
  type Page,
  predicateName,
  PREDICATES,
  type Relation,
  sameRelation,
  ScriniumError,
  targetOf,
  visibilityOf,
} from '@scrinium/model';
import type { ContentModels } from '../models/content-models.js';
import type { Access, ObjectView } from './access.js';
import type { Change, Editor } from './editor.js';

const MAX_RELATIONS = 1000;

/** What these say is kept elsewhere, and a relation must not contradict it. */
const RESERVED = new Map<string, string>([
  [PREDICATES.hasModel, "An object's model is set when it is deposited."],
  [PREDICATES.isObjectType, "An object's model is set when it is deposited."],
  [PREDICATES.itemID, "An object's OAI identifier follows from its PID."],
  [PREDICATES.hasMember, 'Give the member a memberOf relation to its Container.'],
  [PREDICATES.hasCollectionMember, 'Collections do not take members yet.'],
  [PREDICATES.isMemberOfCollection, 'Collections do not take members yet.'],
  [PREDICATES.isPartOfCollection, 'Collections do not take members yet.'],
]);

const invalid = (message: string) => new ScriniumError('invalid-relation', message);

export class Relations {
  constructor(
    private readonly editor: Editor,
    private readonly access: Access,
    private readonly catalog: Catalog,
    private readonly models: ContentModels,
  ) {}

  async list(caller: Caller, pid: string, query: RelationQuery): Promise<Page<Triple>> {
    const { permissions } = await this.access.view(caller, pid);
    return this.catalog.relations.list(pid, query, visibilityOf(caller), permissions.manage);
  }

  async add(change: Change, relation: Relation): Promise<ObjectView> {
    return this.editor.edit(
      change,
      async ({ record }) => {
        if (record.relations.some((other) => sameRelation(relation, other))) return '';
        if (record.relations.length >= MAX_RELATIONS) {
          throw new ScriniumError(
            'too-large',
            `An object has at most ${MAX_RELATIONS} relations of its own.`,
          );
        }
        await this.check(change.caller, record, relation);
        record.relations.push(relation);
        return `Added a ${predicateName(relation.predicate)} relation`;
      },
      // One at a time, or two of them could close a cycle between them.
      { alsoHolding: isGuard(relation) ? ['guards'] : [] },
    );
  }

  async remove(change: Change, relation: Relation): Promise<ObjectView> {
    return this.editor.edit(change, ({ record }) => {
      const at = record.relations.findIndex((other) => sameRelation(relation, other));
      if (at === -1) throw new ScriniumError('not-found', `${record.pid} has no such relation.`);
      record.relations.splice(at, 1);
      return `Removed a ${predicateName(relation.predicate)} relation`;
    });
  }

  private async check(caller: Account, record: ObjectRecord, relation: Relation): Promise<void> {
    const name = predicateName(relation.predicate);
    const reserved = RESERVED.get(relation.predicate);
    if (reserved) throw invalid(`${name} cannot be written as a relation. ${reserved}`);
    const wanted = this.targetModels(record, relation);
    const pid = targetOf(relation);
    if (pid === undefined) {
      if (wanted.length > 0 || changesTarget(relation)) throw invalid(`The object of ${name} must be a PID.`);
      return;
    }
    const target = await this.access.viewIfVisible(caller, pid);
    if (!target)
      throw invalid(`There is no object ${pid}. For text that looks like a PID, set "literal": true.`);
    const { model } = target.object.record;
    const missing = wanted.find((id) => !this.models.of({ model }).lineage.includes(id));
    if (missing)
      throw invalid(`The object of ${name} must have the model ${missing}, but ${pid} has ${model}.`);
    if (changesTarget(relation) && !target.permissions.manage) {
      throw new ScriniumError(
        'forbidden',
        `${name} changes how ${pid} appears, so only its owner or an admin may add it.`,
      );
    }
    const chain = [target.object, ...target.guards.map((guard) => guard.object)];
    if (isGuard(relation) && chain.some((object) => object?.record.pid === record.pid)) {
      throw invalid(`${name} from ${record.pid} to ${pid} would make a cycle.`);
    }
  }

  private targetModels(record: ObjectRecord, relation: Relation): string[] {
    const rules = this.models
      .of(record)
      .relations.filter(({ predicate }) => predicate === relation.predicate);
    return [
      ...(isRightsRelation(relation) ? ['Rights'] : []),
      ...(isEnclosure(relation) ? ['Container'] : []),
      ...rules.flatMap(({ target }) => target ?? []),
    ];
  }
}
