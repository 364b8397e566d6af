import { REPOSITORY_ROOT, TemporaryMap, TemporaryMultiMap } from '@scrinium/exchange';
import { predicateName, type Relation } from '@scrinium/model';
import type { ExpectedMember } from '../expectation.js';
import { datastreamOf, isIslandora, type RawObject, relationsNamed, targetIn, xmlOf } from './raw-object.js';

const FEDORA = 'info:fedora/fedora-system:def/relations-external#';
const PCDM = 'http://pcdm.org/models#';
const LDP = 'http://www.w3.org/ns/ldp#';
const TO_MEMBER = [`${FEDORA}hasMember`, `${FEDORA}hasCollectionMember`, `${PCDM}hasMember`];
const TO_HOLDER = [`${FEDORA}isMemberOf`, `${PCDM}memberOf`];
/** Sites state these in namespaces of their own. */
const TO_HOLDER_NAMES = ['isMemberOfCollection', 'isPartOfCollection', 'isPageOf'];

/** A site can name a compound by another of Fedora's predicates, and its number there then tells. */
function namesHolder(relation: Relation, object: RawObject): boolean {
  const { predicate } = relation;
  if (TO_HOLDER.includes(predicate) || TO_HOLDER_NAMES.includes(predicateName(predicate))) return true;
  if (!isIslandora(object) || TO_MEMBER.includes(predicate)) return false;
  return (
    ['isConstituentOf', 'isComponentOf'].includes(predicateName(predicate)) ||
    (predicate.startsWith(FEDORA) &&
      placeInCompound(object.latest.relations, targetIn(relation) ?? '') !== undefined)
  );
}

export const statesMembership = (relation: Relation, object: RawObject): boolean =>
  TO_MEMBER.includes(relation.predicate) || namesHolder(relation, object);

function numberIn(text: string | undefined): number | undefined {
  const number = text?.trim() ? Number(text) : NaN;
  return Number.isFinite(number) ? number : undefined;
}

/** Who holds whom in a Fedora repository, and in which order. */
export class SourceMembers {
  private readonly members = new TemporaryMultiMap();
  /** By `holder member`. */
  private readonly positions = new TemporaryMap<number>();
  /** By an object: the direct containers whose children are its members. */
  private readonly directContainers = new TemporaryMultiMap();
  private readonly children = new TemporaryMultiMap();

  note(object: RawObject): void {
    const { id, parent = REPOSITORY_ROOT, latest } = object;
    if (parent !== REPOSITORY_ROOT) this.children.add(parent, id);
    for (const relation of latest.relations) {
      const target = targetIn(relation);
      if (target === undefined) continue;
      if (TO_MEMBER.includes(relation.predicate)) this.members.add(id, target);
      if (!namesHolder(relation, object)) continue;
      this.members.add(target, id);
      const position = sequenceNumberOf(latest.relations, predicateName(relation.predicate), target);
      if (position !== undefined) this.positions.set(`${target} ${id}`, position);
    }
    const ldp = (name: string) => latest.relations.find(({ predicate }) => predicate === LDP + name);
    const resource = ldp('membershipResource');
    const isDirect =
      ['hasMember', 'member'].includes(predicateName(ldp('hasMemberRelation')?.object ?? '')) &&
      [undefined, `${LDP}MemberSubject`].includes(ldp('insertedContentRelation')?.object);
    if (resource && isDirect) this.directContainers.add(targetIn(resource) ?? resource.object, id);
  }

  /** After all objects are noted. Those that the source only names are among them. */
  async of(object: RawObject): Promise<ExpectedMember[]> {
    const { id } = object;
    const children = [id, ...this.directContainers.get(id)].flatMap((one) => this.children.get(one));
    const stated = await collectionOrderOf(object);
    return [...new Set([...this.members.get(id), ...children])].map((member) => ({
      id: member,
      position: stated.size > 0 ? stated.get(member) : this.positions.get(`${id} ${member}`),
    }));
  }
}

const numberNamed = (relations: Relation[], name: string) =>
  numberIn(relationsNamed(relations, name)[0]?.object);

/** A child can be in several compounds, and has a number for each. */
const placeInCompound = (relations: Relation[], holder: string) =>
  numberNamed(relations, `isSequenceNumberOf${holder.replaceAll(':', '_')}`);

/** A page or an issue has one number, which no collection goes by. An issue without one goes by its date. */
function sequenceNumberOf(relations: Relation[], predicate: string, holder: string): number | undefined {
  const date = /^\d{4}-\d\d-\d\d/.exec(relationsNamed(relations, 'dateIssued')[0]?.object ?? '')?.[0];
  const own = ['isPageOf', 'isMemberOf', 'isComponentOf'].includes(predicate)
    ? [
        ...['isSequenceNumber', 'isPageNumber', 'sequence_position'].map((name) =>
          numberNamed(relations, name),
        ),
        numberIn(date?.replaceAll('-', '')),
      ]
    : [];
  return [placeInCompound(relations, holder), ...own].find((number) => number !== undefined);
}

async function collectionOrderOf(object: RawObject): Promise<Map<string, number>> {
  const positions = new Map<string, number>();
  for (const { text, attributes } of (await xmlOf(datastreamOf(object, 'COLLECTIONORDER')))?.children ?? []) {
    const member = targetIn({ object: text.trim(), literal: true });
    const position = numberIn(attributes.get('pos'));
    if (member !== undefined && position !== undefined)
      positions.set(member, Math.min(position, positions.get(member) ?? position));
  }
  return positions;
}
