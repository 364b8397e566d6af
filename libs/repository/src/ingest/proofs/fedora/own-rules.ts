import type { XmlElement } from '@scrinium/metadata';
import { predicateName, type Relation } from '@scrinium/model';
import type { Permission } from '../expectation.js';
import { no, strictest, unknown, YES } from '../permissions.js';
import {
  childrenAt,
  datastreamOf,
  isIslandora,
  type RawDatastream,
  type RawObject,
  relationsNamed,
  triplesIn,
  xmlOf,
} from './raw-object.js';
import { evaluate, type Request } from './xacml.js';

/** What an object's own rules let a visitor do, whatever is above it. */
export interface OwnRules {
  see: Permission;
  /** For all but its records. */
  content: Permission;
  /** What holds for one datastream alone. */
  of(datastream: RawDatastream): Promise<Permission>;
}

const FEDORA = 'urn:fedora:names:fedora:2.1:';
/** Islandora's names for a visitor. */
const VISITOR = { user: 'anonymous', role: 'anonymous user' };
/** Those of Samvera, WebAC and others, which point to rules that are not evaluated. */
const FOREIGN_RULE =
  /^(isGovernedBy|accessControl|hasEmbargo|hasLease|embargo[\w-]*|isViewableBy\w+|\w*Policy)$/;
const KNOWN_RULES = [
  'embargo-until',
  'embargo-expiry-notification-date',
  'isViewableByUser',
  'isViewableByRole',
];

export const statesRule = ({ predicate }: Relation): boolean =>
  FOREIGN_RULE.test(predicateName(predicate)) || predicateName(predicate).startsWith('isManageableBy');

export async function ownRulesOf(object: RawObject): Promise<OwnRules> {
  const { state, relations } = object.latest;
  const xacml = await xacmlOf(object);
  const relsExt = datastreamOf(object, 'RELS-EXT');
  const relsInt = datastreamOf(object, 'RELS-INT');
  const inner = await xmlOf(relsInt);
  const unread = relsInt && !inner ? await relsInt.kept?.bytes() : Buffer.alloc(0);
  const mayHideRules = !unread || /isViewableBy|embargo/.test(unread.toString());
  const see = strictest(
    state === 'Active' ? YES : no(`it is ${state}`),
    xacml(undefined),
    byRelations(relations),
    relsExt && !isRelsExtOf(object.id, await xmlOf(relsExt)) ? unknown('its RELS-EXT cannot be read') : YES,
    datastreamOf(object, 'rightsMetadata') && unknown('it has rightsMetadata'),
  );
  return {
    see,
    content: strictest(see, byEmbargo(relations), await byRights(datastreamOf(object, 'RIGHTS'))),
    async of(datastream) {
      const own = await relationsOf(datastream, object, inner);
      return strictest(
        datastream.state === 'Active' ? YES : no(`the datastream is ${datastream.state}`),
        xacml(datastream),
        byRelations(own),
        byEmbargo(own),
        mayHideRules ? unknown('its RELS-INT cannot be read') : YES,
      );
    },
  };
}

const isRelsExtOf = (id: string, root: XmlElement | undefined): boolean =>
  root?.name === 'RDF' &&
  root.children.every(
    ({ attributes, children }) =>
      attributes.get('about') === `info:fedora/${id}` && children.every((one) => one.children.length === 0),
  );

/** What RELS-INT says of a datastream, or in Fedora 6 its description. */
async function relationsOf(
  { id }: RawDatastream,
  object: RawObject,
  relsInt: XmlElement | undefined,
): Promise<Relation[]> {
  const stated = (relsInt?.children ?? [])
    .filter(({ attributes }) => attributes.get('about')?.endsWith(`/${id}`))
    .flatMap(({ children }) => children)
    .map(({ namespace, name, text, attributes }) => ({
      predicate: namespace + name,
      object: attributes.get('resource') ?? text.trim(),
    }));
  const described = triplesIn(await datastreamOf(object, `${id}-RDF`)?.kept?.bytes()) ?? [];
  return [
    ...stated,
    ...described.map((one) => ({ predicate: one.predicate.value, object: one.object.value })),
  ];
}

function byRelations(relations: Relation[]): Permission {
  const named = (name: string) => relationsNamed(relations, name).map(({ object }) => object);
  const users = named('isViewableByUser');
  const roles = named('isViewableByRole');
  const isShut =
    users.length + roles.length > 0 && !users.includes(VISITOR.user) && !roles.includes(VISITOR.role);
  const foreign = relations
    .map(({ predicate }) => predicateName(predicate))
    .find((name) => FOREIGN_RULE.test(name) && !KNOWN_RULES.includes(name));
  return strictest(
    isShut ? no('its isViewableBy relations name only others') : YES,
    foreign === undefined ? YES : unknown(`it has a ${foreign} relation`),
  );
}

/** Scholar hides an object through its policy. The relation alone is taken to close the content. */
function byEmbargo(relations: Relation[]): Permission {
  return strictest(
    ...relationsNamed(relations, 'embargo-until').map(({ object: end }) =>
      end.toLowerCase() === 'indefinite'
        ? no('it is under an embargo without an end')
        : until(end, `it is under embargo until ${end}`),
    ),
  );
}

/** Closed until a time, which is in UTC unless it has a zone. */
function until(text: string, because: string): Permission {
  const time = /^\d{4}-\d\d-\d\d/.test(text) ? Date.parse(/T[\d:.]+$/.test(text) ? `${text}Z` : text) : NaN;
  if (Number.isNaN(time)) return unknown(`${because}, which is no date`);
  return time > Date.now() ? no(because) : YES;
}

/** PHAIDRA closes the content while any rule of RIGHTS has not expired. */
export async function byRights(rights: RawDatastream | undefined): Promise<Permission> {
  if (!rights) return YES;
  const root = await xmlOf(rights);
  const isPlain = root?.name === 'rights' && root.children.every(({ name }) => name === 'allow');
  if (!isPlain) return unknown('its RIGHTS cannot be read');
  return strictest(
    ...childrenAt([root], 'allow/*').map(({ attributes }) => {
      const end = attributes.get('expires')?.trim();
      return end === undefined ? no('it has RIGHTS') : until(end, `it has RIGHTS until ${end}`);
    }),
  );
}

/** Asks the object's POLICY for the object itself, or for a datastream. */
async function xacmlOf(object: RawObject): Promise<(datastream: RawDatastream | undefined) => Permission> {
  // One without Fedora's facts is a WebAC ACL.
  const stored = object.latest.datastreams.find(({ id, fedora }) => id === 'POLICY' && fedora);
  const policy = await xmlOf(stored);
  const isEditors = policy?.attributes.get('PolicyId')?.startsWith('islandora') ?? false;
  const visitor = isEditors || isIslandora(object) ? VISITOR : undefined;
  return (datastream) => {
    if (!stored) return YES;
    const answer = policy ? evaluate(policy, requestFor(object, datastream, visitor)) : 'unknown';
    if (answer === 'unknown') return unknown('its XACML policy cannot be evaluated');
    return answer === 'no' ? no('its XACML policy denies that') : YES;
  };
}

function requestFor(
  object: RawObject,
  datastream: RawDatastream | undefined,
  visitor: typeof VISITOR | undefined,
): Request {
  const bag = (value: string | undefined) => (value === undefined ? [] : [value]);
  const known = new Map([
    [`${FEDORA}subject:loginId`, bag(visitor?.user)],
    ['fedoraRole', bag(visitor?.role)],
    [`${FEDORA}action:api`, [`${FEDORA}action:api-a`]],
    [
      `${FEDORA}action:id`,
      [`${FEDORA}action:id-${datastream ? 'getDatastreamDissemination' : 'getObjectProfile'}`],
    ],
    [`${FEDORA}resource:object:pid`, [object.id]],
    [`${FEDORA}resource:object:namespace`, [object.id.replace(/:.*/, '')]],
    [`${FEDORA}resource:object:state`, [object.latest.state.charAt(0)]],
    [`${FEDORA}resource:datastream:id`, bag(datastream?.id)],
    [`${FEDORA}resource:datastream:mimeType`, bag(datastream?.mimeType)],
    [`${FEDORA}resource:datastream:state`, bag(datastream?.state.charAt(0))],
  ]);
  // A visitor has none of the attributes that a site gives its accounts.
  return (id, category) =>
    known.get(id) ?? (category === 'Subject' && !id.startsWith('urn:') ? [] : undefined);
}
