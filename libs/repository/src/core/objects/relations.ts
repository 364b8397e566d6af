import type { Catalog, RelationQuery } from '@scrinium/catalog';
import {
  type Identifier,
  identifierInRelation,
  identifierText,
  normalizeIdentifier,
  sameIdentifier,
  splitPredicate,
} from '@scrinium/metadata';
import {
  type Caller,
  changesTarget,
  containerKindOf,
  isCollectionMembership,
  isEnclosure,
  isGuard,
  isRightsRelation,
  isSystemPid,
  MODEL_NAMESPACE,
  type ObjectRecord,
  type Page,
  pidToUri,
  predicateName,
  PREDICATES,
  type Relation,
  sameRelation,
  ScriniumError,
  targetOf,
  type Triple,
  viewerOf,
} from '@scrinium/model';
import { modelsNamed } from '../models/foreign-relations.js';
import type { Membership } from '../members/membership.js';
import { BASE_MODEL, type ContentModels } from '../models/content-models.js';
import type { Access } from '../access/access.js';
import type { ObjectView } from '../access/object-view.js';
import type { Change, Editor, LockSet } from '../writes/editor.js';
import type { Edit } from '../writes/edit.js';

const MAX_RELATIONS = 1000;

/** What these say is kept elsewhere, and a relation must not contradict it. */
const RESERVED = new Map<string, string>([
  [PREDICATES.hasModel, "An object's model is set when it is deposited."],
  [PREDICATES.isObjectType, "An object's model is set when it is deposited."],
  [PREDICATES.itemID, "An object's OAI identifier follows from its PID."],
]);

const MODEL_PREDICATES: string[] = [PREDICATES.hasModel, PREDICATES.isObjectType];

const invalid = (message: string) => new ScriniumError('invalid-relation', message);

/** The relations that stand for membership, from either end. */
function membershipOf(
  pid: string,
  relation: Relation,
): { holder: string; member: string; kind: 'encloses' | 'lists' } | undefined {
  const isFromHolder =
    relation.predicate === PREDICATES.hasMember || relation.predicate === PREDICATES.hasCollectionMember;
  if (!isFromHolder && !isEnclosure(relation) && !isCollectionMembership(relation)) return undefined;
  const target = targetOf(relation);
  if (target === undefined)
    throw invalid(`The object of ${predicateName(relation.predicate)} must be a PID.`);
  const kind = isEnclosure(relation) || relation.predicate === PREDICATES.hasMember ? 'encloses' : 'lists';
  return isFromHolder ? { holder: pid, member: target, kind } : { holder: target, member: pid, kind };
}

function holdsIdentifier(relation: Relation, identifier: Identifier): boolean {
  const held = identifierInRelation(relation);
  return held !== undefined && sameIdentifier(held, identifier);
}

export class Relations {
  constructor(
    private readonly editor: Editor,
    private readonly access: Access,
    private readonly catalog: Catalog,
    private readonly models: ContentModels,
    private readonly membership: Membership,
  ) {}

  async list(caller: Caller, pid: string, query: RelationQuery): Promise<Page<Triple>> {
    const view = await this.access.view(caller, pid);
    return this.catalog.relations.list(pid, query, viewerOf(caller), view.may('inspect'));
  }

  async add(change: Change, relation: Relation): Promise<ObjectView> {
    return this.change(change, [relation], [], `Added a ${predicateName(relation.predicate)} relation`);
  }

  async remove(change: Change, relation: Relation): Promise<ObjectView> {
    return this.change(change, [], [relation], `Removed a ${predicateName(relation.predicate)} relation`);
  }

  async change(change: Change, added: Relation[], removed: Relation[], message: string): Promise<ObjectView> {
    return this.editor.transact(change, this.locksFor(change.pid, [...added, ...removed]), async (unit) => {
      await this.editor.check(change);
      for (const relation of removed) await this.removeIn(unit, change.pid, relation);
      for (const relation of added) await this.addIn(unit, change.pid, relation);
      return message;
    });
  }

  /** Stores each as a relation, in its usual spelling, unless one has it already. */
  async addIdentifiers(change: Change, identifiers: Identifier[]): Promise<ObjectView> {
    return this.editor.transact(change, this.locksFor(change.pid, []), async (unit) => {
      await this.editor.check(change);
      const { record } = await unit.draft(change.pid);
      for (const identifier of identifiers) {
        if (record.relations.some((relation) => holdsIdentifier(relation, identifier))) continue;
        const object = identifierText(normalizeIdentifier(identifier));
        await this.addIn(unit, change.pid, {
          predicate: PREDICATES.identifier,
          object,
          literal: true,
        });
      }
      return 'Added identifiers';
    });
  }

  /** Removes the relations that have one of them, in any spelling. */
  async removeIdentifiers(change: Change, identifiers: Identifier[]): Promise<ObjectView> {
    return this.editor.edit(change, (draft) => {
      draft.setRelations(
        draft.record.relations.filter(
          (relation) => !identifiers.some((identifier) => holdsIdentifier(relation, identifier)),
        ),
      );
      return 'Removed identifiers';
    });
  }

  locksFor(pid: string, relations: Relation[]): LockSet {
    const pids = relations.flatMap((relation) =>
      membershipOf(pid, relation) ? (targetOf(relation) ?? []) : [],
    );
    return { pids, mayCloseCycle: pids.length > 0 || relations.some(isGuard) };
  }

  locksForAll(triples: Triple[]): LockSet {
    const sets = triples.map(({ subject, ...relation }) => this.locksFor(subject, [relation]));
    return {
      pids: [...triples.map(({ subject }) => subject), ...sets.flatMap(({ pids }) => pids)],
      mayCloseCycle: sets.some(({ mayCloseCycle }) => mayCloseCycle),
    };
  }

  async addIn(unit: Edit, pid: string, relation: Relation): Promise<void> {
    const name = predicateName(relation.predicate);
    const membership = membershipOf(pid, relation);
    if (membership) {
      const holder = await this.holderFor(unit, membership);
      if (this.membership.containerKindOf(holder) !== membership.kind)
        throw invalid(`${name} does not fit ${holder.pid}, a ${holder.model}.`);
      return this.membership.join(unit, holder, [membership.member]);
    }
    const draft = await unit.draft(pid);
    const { record } = draft;
    const isModel = unit.isIncremental && MODEL_PREDICATES.includes(relation.predicate);
    // Its own model goes without saying, and so do those that it has given up for a more exact one.
    if (
      isModel &&
      this.models.of(record).lineage.some((id) => relation.object === pidToUri(`${MODEL_NAMESPACE}:${id}`))
    )
      return;
    if (isModel && relation.predicate === PREDICATES.isObjectType && isSystemPid(targetOf(relation) ?? ''))
      return;
    if (record.relations.some((other) => sameRelation(relation, other))) return;
    if (record.relations.length >= MAX_RELATIONS) {
      throw new ScriniumError('too-large', `An object has at most ${MAX_RELATIONS} relations of its own.`);
    }
    if (!isModel) await this.check(unit, record, relation);
    draft.setRelations([...record.relations, relation]);
  }

  /** Built up in steps, an object is a Collection or a Container from its first member on. */
  private async holderFor(
    unit: Edit,
    { holder, kind }: { holder: string; kind: string },
  ): Promise<ObjectRecord> {
    const found = await this.membership.writable(unit, holder);
    if (!unit.isIncremental || found.model !== BASE_MODEL) return found;
    const draft = await unit.draft(holder);
    const named = modelsNamed(draft.record.relations, this.models).declared.find(containerKindOf);
    draft.setModel(named?.id ?? (kind === 'lists' ? 'Collection' : 'Container'));
    return draft.record;
  }

  private async removeIn(unit: Edit, pid: string, relation: Relation): Promise<void> {
    const absent = new ScriniumError('not-found', `${pid} has no such relation.`);
    // An import keeps as a plain relation a membership that it could not make.
    const isPlain =
      !isEnclosure(relation) &&
      (await this.catalog.objects.find(pid))?.record.relations.some((other) => sameRelation(relation, other));
    const membership = isPlain ? undefined : membershipOf(pid, relation);
    if (membership) {
      // A Collection's list is its owner's, even where it names the caller's object.
      if (membership.kind === 'lists') await this.membership.writable(unit, membership.holder);
      if (!(await this.membership.leave(unit, membership.holder, membership.member))) throw absent;
      return;
    }
    const draft = await unit.draft(pid);
    const at = draft.record.relations.findIndex((other) => sameRelation(relation, other));
    if (at === -1) throw absent;
    draft.setRelations(draft.record.relations.toSpliced(at, 1));
  }

  private async check(
    { caller, drafts, isIncremental }: Edit,
    record: ObjectRecord,
    relation: Relation,
  ): Promise<void> {
    const name = predicateName(relation.predicate);
    const reserved = RESERVED.get(relation.predicate);
    if (reserved) throw invalid(`${name} cannot be written as a relation. ${reserved}`);
    if (!splitPredicate(relation.predicate))
      throw invalid(`The predicate ${relation.predicate} must end in a name, or RELS-EXT could not hold it.`);
    const rules = this.models
      .of(record)
      .relations.filter(({ predicate }) => predicate === relation.predicate);
    // Several rules for one predicate are alternatives.
    const targets = rules.every(({ target }) => target) ? rules.flatMap(({ target }) => target ?? []) : [];
    const wanted = [isRightsRelation(relation) ? ['Rights'] : [], targets].filter((ids) => ids.length > 0);
    const pid = targetOf(relation);
    if (pid === undefined) {
      if (wanted.length > 0 || changesTarget(relation)) throw invalid(`The object of ${name} must be a PID.`);
      return;
    }
    const fresh = drafts.get(pid);
    const target =
      fresh && !fresh.before
        ? await this.access.viewOf(caller, { record: fresh.record, version: 0, rules: [], paths: {} })
        : await this.access.viewIfVisible(caller, pid);
    if (!target && isIncremental && wanted.length === 0 && !changesTarget(relation)) return;
    if (!target)
      throw invalid(`There is no object ${pid}. For text that looks like a PID, set "literal": true.`);
    const { model } = target.object.record;
    const missing = wanted.find((ids) => !ids.some((id) => this.models.of({ model }).lineage.includes(id)));
    if (missing)
      throw invalid(
        `The object of ${name} must have the model ${missing.join(' or ')}, but ${pid} has ${model}.`,
      );
    if (changesTarget(relation) && !target.may('edit')) {
      throw new ScriniumError(
        'forbidden',
        `${name} changes how ${pid} appears, so only those who may edit that can add it.`,
      );
    }
    const chain = [target.object, ...target.guards.map((guard) => guard.object)];
    if (isGuard(relation) && chain.some((object) => object?.record.pid === record.pid)) {
      throw invalid(`${name} from ${record.pid} to ${pid} would make a cycle.`);
    }
  }
}
