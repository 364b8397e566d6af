// What keeps people from an object in Islandora: its POLICY, the relations that mirror it, and Scholar's embargoes.
import { messageOf, momentSchema, predicateName } from '@scrinium/model';
import { type SourceObject, timeOf } from '../source/source.js';
import { untranslatable, untranslatedRulesIn } from '../source/untranslatable.js';
import { admitsVisitors, NO_READERS, type Readers } from './readers.js';
import { ISLANDORA, ISLANDORA_INT, parseRelsInt, SCHOLAR, type Statements } from './statements.js';
import { parsePolicy, type Policy, type Selector } from './xacml.js';

/** The bytes of an object's latest POLICY and RELS-INT, where the source holds them. */
export type RuleFiles = Record<'policy' | 'relsInt', Buffer | undefined>;

export interface ContentLimit {
  /** Without one, it is for all the object's content. */
  selector?: Selector | undefined;
  readers: Readers;
  /** When an embargo ends it, in milliseconds since 1970; else `Infinity`. It can be past. */
  until: number;
}

export interface Limits {
  /** On seeing the object at all. */
  viewers: Readers[];
  /** The end of an embargo on the whole object. */
  embargo: number | undefined;
  content: ContentLimit[];
  /** The rules that could not be taken in, in words. */
  closedBy: string[];
  /** The ids of the datastreams that were. */
  understood: string[];
}

const EMBARGO = `${SCHOLAR}embargo-until`;
/** When the owner is reminded of the end. It decides nothing. */
const REMINDER = `${SCHOLAR}embargo-expiry-notification-date`;
const viewableBy = (namespace: string) => [`${namespace}isViewableByUser`, `${namespace}isViewableByRole`];
const takenIn = (namespace: string) => [...viewableBy(namespace), EMBARGO, REMINDER];

const limitsVisitors = (readers: Readers | undefined): readers is Readers =>
  readers !== undefined && !admitsVisitors(readers);

/** Only those that keep a visitor out. */
export function limitsOf(object: SourceObject, statements: Statements, files: RuleFiles): Limits {
  const found: Found = { closedBy: [], understood: [] };
  const policy = policyOf(object, files.policy, found);
  const byDatastream = datastreamStatements(object, files.relsInt, found);
  found.closedBy.push(
    ...untranslatable({
      relations: statements.apartFrom(takenIn(ISLANDORA)),
      datastreams: object.latest.datastreams.filter(({ id }) => id !== 'POLICY'),
    }),
  );
  for (const name of ['User', 'Role']) statements.texts(`${ISLANDORA}isManageableBy${name}`);

  const viewers = [policy.viewers, viewersIn(statements, ISLANDORA)].filter(limitsVisitors);
  const embargo = embargoIn(statements);
  const content = datastreamLimits(policy, byDatastream);
  if (viewers.length === 0 && embargo !== undefined && embargo > Date.now())
    content.push({ readers: NO_READERS, until: embargo });
  return { ...found, viewers, embargo, content };
}

type Found = Pick<Limits, 'closedBy' | 'understood'>;

function policyOf({ latest }: SourceObject, bytes: Buffer | undefined, found: Found): Policy {
  if (!latest.datastreams.some(({ id, fedora }) => id === 'POLICY' && fedora)) return {};
  try {
    if (!bytes) throw new Error('its content is not in the source');
    const policy = parsePolicy(bytes);
    found.understood.push('POLICY');
    return policy;
  } catch (error) {
    found.closedBy.push(
      `it has an XACML policy that is not as Islandora's editor writes it (${messageOf(error)})`,
    );
    return {};
  }
}

/** The object's own `closedBy` stay, but for those that only name what is read here. */
function datastreamStatements(
  object: SourceObject,
  bytes: Buffer | undefined,
  found: Found,
): Map<string, Statements> {
  let byId = new Map<string, Statements>();
  try {
    if (bytes) byId = parseRelsInt(bytes, object.id);
    else if (object.latest.datastreams.some(({ id }) => id === 'RELS-INT'))
      throw new Error('its content is not in the source');
    if (bytes) found.understood.push('RELS-INT');
  } catch (error) {
    found.closedBy.push(`its RELS-INT cannot be read (${messageOf(error)})`);
  }
  const rulesIn = (pick: (statements: Statements) => { predicate: string }[]) =>
    [...byId.values()]
      .flatMap(pick)
      .flatMap(({ predicate }) => untranslatedRulesIn(`<${predicateName(predicate)}>`));
  const read = new Set(rulesIn(({ all }) => all));
  found.closedBy.push(
    ...object.closedBy.filter((reason) => !read.has(reason)),
    ...new Set(rulesIn((statements) => statements.apartFrom(takenIn(ISLANDORA_INT)))),
  );
  return byId;
}

/** Islandora lifts an embargo by taking the datastream's id out of the policy. A limit by type or by pattern stays. */
function datastreamLimits({ datastreams }: Policy, byId: Map<string, Statements>): ContentLimit[] {
  const embargoes = new Map([...byId].map(([id, statements]) => [id, embargoIn(statements)]));
  const named = (value: string): Selector => ({ by: 'id', value, isPattern: false });
  const idOf = ({ by, value, isPattern }: Selector) => (by === 'id' && !isPattern ? value : '');
  const limits = [
    ...(datastreams?.selectors ?? []).map((selector) => ({ selector, readers: datastreams?.readers })),
    ...[...byId].map(([id, one]) => ({ selector: named(id), readers: viewersIn(one, ISLANDORA_INT) })),
  ].flatMap(({ selector, readers }) =>
    limitsVisitors(readers) ? { selector, readers, until: embargoes.get(idOf(selector)) ?? Infinity } : [],
  );
  const limited = new Set(limits.map(({ selector }) => idOf(selector)));
  for (const [id, until = 0] of embargoes)
    if (until > Date.now() && !limited.has(id))
      limits.push({ selector: named(id), readers: NO_READERS, until });
  return limits;
}

function viewersIn(statements: Statements, namespace: string): Readers | undefined {
  const [users = [], roles = []] = viewableBy(namespace).map((predicate) => statements.texts(predicate));
  return users.length + roles.length > 0 ? { users, roles } : undefined;
}

/** The latest of its ends. `indefinite` is none, and so is anything else that is no date. */
function embargoIn(statements: Statements): number | undefined {
  const ends = statements.texts(EMBARGO).map((text) => {
    const isDate = [text, `${text}Z`].some((form) => momentSchema.safeParse(form).success);
    return isDate ? Date.parse(timeOf(text) ?? '') : Infinity;
  });
  return ends.length > 0 ? ends.reduce((a, b) => Math.max(a, b)) : undefined;
}
