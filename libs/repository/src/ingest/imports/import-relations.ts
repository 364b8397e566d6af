import type { Interpretation, SourceVersion } from '@scrinium/exchange';
import {
  isCollectionMembership,
  isEnclosure,
  isGuard,
  MODEL_NAMESPACE,
  pidFromUri,
  pidToUri,
  PREDICATES,
  predicateName,
  type Relation,
  writableText,
} from '@scrinium/model';
import {
  FEDORA_OBJECT,
  idIn,
  membershipIn,
  namesLicence,
  namesModel,
} from '../../core/models/foreign-relations.js';
import type { Plan } from './plan.js';
import type { Remarks } from './remarks.js';

/** Gives an imported object's relations their meaning here. */
export class ImportRelations {
  constructor(
    private readonly plan: Plan,
    private readonly id: string,
    private readonly model: string,
    private readonly interpretedHolders: NonNullable<Interpretation['holders']> = [],
  ) {}

  /** Remarks are made only of the latest version. Membership has no history: it is as it stands at the end. */
  async of(version: SourceVersion<unknown>, remarks: Remarks | undefined): Promise<Relation[]> {
    const { plan, id } = this;
    const relations: Relation[] = [];
    for (const relation of version.relations) {
      if (this.isImplied(relation) || (membershipIn(relation) && !remarks)) continue;
      if (membershipIn(relation) ?? this.namesHolder(relation)) this.warnIfUnlisted(relation, remarks);
      const own = await this.mapped(relation, remarks);
      relations.push(own);
      if (namesLicence(own) && !isGuard(own)) relations.push({ ...own, predicate: PREDICATES.hasRights });
      if (namesLicence(own) || isEnclosure(own)) this.noteGuard(relation, remarks);
    }
    for (const holder of plan.containersOf(id))
      relations.push({ predicate: PREDICATES.memberOf, object: pidToUri((await plan.pidOf(holder)) ?? '') });
    if (plan.pids.get(id) !== id && !plan.found.entries.get(id)?.hasMadeUpId)
      relations.push({ predicate: PREDICATES.identifier, object: id, literal: true });
    return [...new Map(relations.map((relation) => [JSON.stringify(relation), relation])).values()];
  }

  /** What the repository says by itself. A member keeps a predicate of the source's own, for those who query by it. */
  private isImplied(relation: Relation): boolean {
    const target = idIn(relation) ?? '';
    const way = membershipIn(relation);
    if (relation.predicate === PREDICATES.itemID) return relation.object.endsWith(this.id);
    if (namesModel(relation))
      return relation.object === FEDORA_OBJECT || target === `${MODEL_NAMESPACE}:${this.model}`;
    if (way === 'to member') return this.plan.holds(this.id, target);
    return (
      way !== undefined &&
      this.plan.holds(target, this.id) &&
      (isCollectionMembership(relation) || isEnclosure(relation))
    );
  }

  private async mapped(relation: Relation, remarks: Remarks | undefined): Promise<Relation> {
    const predicate = relation.predicate === PREDICATES.itemID ? PREDICATES.identifier : relation.predicate;
    const object = writableText(relation.object);
    const target = relation.literal && !namesLicence(relation) ? undefined : idIn(relation);
    const pid =
      target === undefined || predicate === PREDICATES.identifier ? undefined : await this.plan.pidOf(target);
    if (pid !== undefined) return { predicate, object: pidToUri(pid) };
    const isStranger =
      !relation.literal &&
      pidFromUri(object) !== undefined &&
      !namesModel(relation) &&
      predicate !== PREDICATES.identifier;
    if (isStranger)
      remarks?.warnings.add(
        `${target ?? ''} is another object here, so its ${predicateName(predicate)} relation to it is kept as text.`,
      );
    return relation.literal || isStranger || predicate === PREDICATES.identifier
      ? { predicate, object, literal: true }
      : { predicate, object };
  }

  private namesHolder(relation: Relation): boolean {
    return this.interpretedHolders.some(({ id }) => id === idIn(relation));
  }

  private warnIfUnlisted(relation: Relation, remarks: Remarks | undefined): void {
    const target = idIn(relation) ?? relation.object;
    if (membershipIn(relation) !== 'to member' && this.plan.holds(target, this.id)) return;
    const reason =
      'the holder is missing or can have no members, the member is missing, or it would make a cycle';
    remarks?.warnOf({
      respect: 'members',
      subject: target,
      reason: `Its ${predicateName(relation.predicate)} ${target} is kept only as a relation: ${reason}.`,
    });
  }

  /** A licence that is in the source arrives closed, so opening it opens all that it covers. */
  private noteGuard(relation: Relation, remarks: Remarks | undefined): void {
    const target = idIn(relation) ?? relation.object;
    const entry = this.plan.found.entries.get(target);
    if (entry?.isRights || (entry && isEnclosure(relation))) return;
    // A licence that an earlier run brought may have been opened since, which says nothing of what is new.
    if (entry && (!this.plan.here.has(target) || this.plan.here.has(this.id))) {
      remarks?.restrictedBy.add(`it is under the licence ${target}`);
      remarks?.declare({ respect: 'access', reason: `It is under the licence ${target}, which is closed.` });
    } else remarks?.closedBy.add(`it is under the rules of ${target}, which do not come with it`);
  }
}
