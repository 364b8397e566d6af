import { sourceIdOf } from '@scrinium/exchange';
import {
  type ContentModel,
  isPid,
  isRightsRelation,
  MODEL_NAMESPACE,
  predicateName,
  PREDICATES,
  type Relation,
} from '@scrinium/model';
import type { ContentModels } from './content-models.js';

// What the relations of Fedora 3, PHAIDRA and DOMS mean here.

const FEDORA = 'info:fedora/fedora-system:def/relations-external#';
const TO_HOLDER = [`${FEDORA}isMemberOf`, PREDICATES.memberOf];
const TO_MEMBER = [`${FEDORA}hasMember`, PREDICATES.hasMember, PREDICATES.hasCollectionMember];

/** Fedora's tools give this model to every object. */
export const FEDORA_OBJECT = 'info:fedora/fedora-system:FedoraObject-3.0';

/** Other names for models, without such parts as "ContentModel_". */
const SYNONYMS = new Map(Object.entries({ doms: 'DomsObject', license: 'Rights', licence: 'Rights' }));

/** PHAIDRA's clients can leave out `info:fedora/`, which makes a literal of a PID. */
export function idIn({ object, literal }: Relation): string | undefined {
  return isPid(object) ? object : literal ? undefined : sourceIdOf(object);
}

export function membershipIn({ predicate }: Relation): 'to holder' | 'to member' | undefined {
  if (TO_MEMBER.includes(predicate)) return 'to member';
  const isToHolder =
    TO_HOLDER.includes(predicate) ||
    /^(is(PartOf|MemberOf)Collection|isPageOf)$/.test(predicateName(predicate));
  return isToHolder ? 'to holder' : undefined;
}

export const namesModel = ({ predicate }: Relation): boolean =>
  ['hasModel', 'isObjectType'].includes(predicateName(predicate));

export const namesLicence = (relation: Relation): boolean =>
  isRightsRelation(relation) || predicateName(relation.predicate) === 'hasLicense';

/** The models that an object says it has, and then those that its own models are named like. */
export function modelsNamed(
  relations: readonly Relation[],
  models: ContentModels,
): { declared: ContentModel[]; alike: ContentModel[] } {
  const ids = relations.filter(namesModel).flatMap((relation) => idIn(relation) ?? []);
  const alike = ids.flatMap((id) => {
    const name = id
      .replace(/^.*[:/#]/, '')
      .replace(/(ContentModel|CModel|^Type)_?/gi, '')
      .toLowerCase();
    return (
      models.find(SYNONYMS.get(name) ?? '') ??
      models.all().find((model) => model.id.toLowerCase() === name) ??
      []
    );
  });
  const declared = ids.flatMap((id) => (id.startsWith(`${MODEL_NAMESPACE}:`) && models.find(id)) || []);
  // The base type of DOMS comes beside a more exact one.
  return {
    declared,
    alike: alike.sort((a, b) => Number(a.id === 'DomsObject') - Number(b.id === 'DomsObject')),
  };
}
