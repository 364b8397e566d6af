import { REPOSITORY_ROOT, TemporaryMap, TemporaryMultiMap } from '@scrinium/exchange';
import { PREDICATES } from '@scrinium/model';
import type { Permission } from '../expectation.js';
import { no, strictest, unknown, YES } from '../permissions.js';
import { byRights, ownRulesOf } from './own-rules.js';
import { datastreamOf, type RawDatastream, type RawObject, targetIn, targetsOf } from './raw-object.js';
import { type Acl, aclOf, hasBinaryWithAcl } from './web-ac.js';

interface Rules {
  see: Permission;
  content: Permission;
}

interface Entry extends Rules {
  acl: Acl | undefined;
  parent: string | undefined;
  /** The objects whose rules hold for it too: its parent, its book, and its Container. */
  above: string[];
  licences: string[];
  isRights: boolean;
  isContainer: boolean;
}

/** Restrictions of content leave these public in PHAIDRA. */
const RECORDS = ['JSON-LD', 'UWMETADATA', 'MODS', 'DC', 'RELS-EXT', 'COLLECTIONORDER', 'IIIF-MANIFEST'];
/** Fedora and PHAIDRA show these only to those who manage the object. */
const MANAGED = /^(AUDIT|POLICY|RIGHTS|JSON-LD-PRIVATE)$/;

/** What a visitor could see and read in a Fedora repository, by each object's rules and those above it. */
export class SourceAccess {
  private readonly entries = new TemporaryMap<Entry>();
  /** By a container: what its binaries outside an archival group impose on it. */
  private readonly imposed = new TemporaryMap<Rules>();
  /** By a member: the Containers that name it. */
  private readonly containers = new TemporaryMultiMap();

  async note(object: RawObject): Promise<void> {
    const { id, parent, latest } = object;
    const { see, content } = await ownRulesOf(object);
    const models = targetsOf(latest.relations, 'hasModel');
    const isContainer = models.includes('cmodel:Container');
    const related = (predicate: string) =>
      latest.relations.flatMap((one) => (one.predicate === predicate && targetIn(one)) || []);
    if (isContainer) for (const member of related(PREDICATES.hasMember)) this.containers.add(member, id);
    this.entries.set(id, {
      see,
      content,
      acl: await aclOf(object),
      parent,
      above: [...(parent === undefined ? [] : [parent]), ...targetsOf(latest.relations, 'isPageOf')],
      licences: targetsOf(latest.relations, 'hasRights', 'hasLicense'),
      isRights: models.includes('cmodel:Rights'),
      isContainer,
    });
    for (const holder of related(PREDICATES.memberOf)) this.containers.add(id, holder);
    await this.noteImposed(object);
  }

  /** After all objects are noted. */
  async of(
    object: RawObject,
  ): Promise<{ see: Permission; read(datastream: RawDatastream): Promise<Permission> }> {
    const own = await ownRulesOf(object);
    const outer = this.around(object.id);
    const see = strictest(own.see, outer.see);
    const content = strictest(
      see,
      own.content,
      outer.content,
      hasBinaryWithAcl(object) ? unknown('one of its binaries has a WebAC ACL') : YES,
    );
    return {
      see,
      read: async (datastream) =>
        MANAGED.test(datastream.id)
          ? no('it is for those who manage the object')
          : strictest(RECORDS.includes(datastream.id) ? see : content, await own.of(datastream)),
    };
  }

  /** A binary that is named like a datastream of rules was one before its object was taken apart. */
  private async noteImposed(object: RawObject): Promise<void> {
    const { id, parent = REPOSITORY_ROOT, asDatastream, latest } = object;
    const [named] = asDatastream?.datastreams ?? [];
    const octets = datastreamOf(object, 'OCTETS');
    if (!asDatastream || !named || !octets) return;
    const holder = parent === REPOSITORY_ROOT ? id : parent;
    const datastreams = [{ ...octets, ...named }];
    const { relations } = asDatastream;
    const { see } = await ownRulesOf({
      ...object,
      id: holder,
      latest: { ...latest, state: 'Active', relations, datastreams },
    });
    const content = strictest(
      named.id === 'RIGHTS' ? await byRights(octets) : YES,
      // Its rules for single datastreams name them by ids that they no longer have.
      named.id === 'POLICY' ? unknown(`it is under the policy ${id}`) : YES,
      ...targetsOf(relations, 'hasRights', 'hasLicense').map((one) =>
        unknown(`it is under the licence ${one}`),
      ),
    );
    const before = this.imposed.get(holder);
    const rules = { see: strictest(before?.see, see), content: strictest(before?.content, content) };
    if (rules.see.answer !== 'yes' || rules.content.answer !== 'yes') this.imposed.set(holder, rules);
  }

  /** What others than the object itself say of it. */
  private around(id: string): Rules {
    const rules: Rules[] = [];
    const line = new Set([id]);
    for (const one of line) {
      const entry = this.entries.get(one);
      if (!entry) continue;
      const imposed = this.imposed.get(one);
      const stated = [
        ...(one === id ? [] : [entry]),
        ...(imposed ? [imposed] : []),
        ...entry.licences.map((licence) => ({ see: YES, content: this.underLicence(licence) })),
      ];
      const inherited = ({ answer, because = '' }: Permission): Permission =>
        one === id ? { answer, because } : { answer, because: `it is in ${one}, where ${because}` };
      rules.push(...stated.map(({ see, content }) => ({ see: inherited(see), content: inherited(content) })));
      const containers = this.containers.get(one).filter((holder) => this.entries.get(holder)?.isContainer);
      for (const next of [...entry.above, ...containers]) line.add(next);
    }
    return {
      see: strictest(this.byAcl(id), ...rules.map(({ see }) => see)),
      content: strictest(...rules.map(({ content }) => content)),
    };
  }

  /** Only a Rights object's terms can be evaluated. */
  private underLicence(id: string): Permission {
    const entry = this.entries.get(id);
    if (!entry?.isRights) return unknown(`it is under the licence ${id}`);
    return entry.content.answer === 'yes'
      ? YES
      : { ...entry.content, because: `it is under the rules of ${id}` };
  }

  /** The nearest ACL alone decides. */
  private byAcl(id: string): Permission {
    const line = new Set([id]);
    for (const one of line) {
      const entry = this.entries.get(one);
      if (entry?.acl) return one === id ? entry.acl.own : entry.acl.below;
      if (!entry && one !== id && one !== REPOSITORY_ROOT)
        return unknown(`${one}, which may have a WebAC ACL, is not in the source`);
      if (entry?.parent !== undefined) line.add(entry.parent);
    }
    return YES;
  }
}
