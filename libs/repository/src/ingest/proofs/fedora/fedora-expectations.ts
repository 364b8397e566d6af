import { REPOSITORY_ROOT, type Source, type SourceItem, TemporaryMap } from '@scrinium/exchange';
import {
  isPid,
  isSystemPid,
  mapAhead,
  pidInUrl,
  PREDICATES,
  predicateName,
  type Relation,
} from '@scrinium/model';
import type {
  Expectation,
  Expectations,
  ExpectedAddress,
  ExpectedFile,
  ExpectedItem,
  ExpectedValue,
} from '../expectation.js';
import { no } from '../permissions.js';
import { contentOfStream } from '../source-content.js';
import { statesRule } from './own-rules.js';
import { datastreamOf, isIslandora, type RawObject, targetIn, targetsOf, triplesIn } from './raw-object.js';
import { DUBLIN_CORE, recordValuesOf } from './record-values.js';
import { SourceAccess } from './source-access.js';
import { SourceMembers, statesMembership } from './source-members.js';

const READ_AHEAD = 4;
const DC_PREDICATE = /^http:\/\/purl\.org\/dc\/(?:elements\/1\.1|terms)\/(\w+)$/;
/** A DOI or a Handle, with a prefix that says so. */
const PERSISTENT =
  /^(doi:|hdl:|info:(doi|hdl)\/|https?:\/\/((dx\.)?doi\.org|hdl\.handle\.net)\/|10\.\d{4,}\/)\S/i;

const HOLDER_MODEL =
  /^islandora:(book|collection|compound|manuscript|newspaper|newspaperIssue|rootSerial|intermediate)CModel$/;

const isExpected = (id: string): boolean => id !== REPOSITORY_ROOT && !isSystemPid(id);

/** What the objects of Fedora 3, Fedora 6, PHAIDRA and Islandora are expected to be here. */
export class FedoraExpectations implements Expectations {
  private readonly access = new SourceAccess();
  private readonly members = new SourceMembers();
  /** By id: the item that holds it. */
  private readonly names = new TemporaryMap<string>();
  private readonly passedOver = new Set<string>();

  constructor(private readonly source: Source) {}

  async survey(progress: (count: number) => void): Promise<number> {
    let count = 0;
    // One that cannot be read fails again in its turn, and is reported then.
    const read = async (item: SourceItem) => ({
      name: item.name,
      object: await item.read(contentOfStream).catch(() => undefined),
    });
    for await (const { name, object } of mapAhead(this.source.items(), READ_AHEAD, read)) {
      progress(count++);
      if (!object || this.names.has(object.id)) continue;
      await this.access.note(object);
      this.members.note(object);
      this.names.set(object.id, name);
      if (!isExpected(object.id)) this.passedOver.add(name);
    }
    return count - this.passedOver.size;
  }

  async *items(): AsyncGenerator<ExpectedItem> {
    for await (const item of this.source.items()) {
      const { name } = item;
      if (!this.passedOver.has(name))
        yield { name, read: async () => this.expectationOf(await item.read(contentOfStream), name) };
    }
  }

  private async expectationOf(object: RawObject, name: string): Promise<Expectation> {
    const { id, latest, missing = [] } = object;
    const first = this.names.get(id);
    if (first === undefined) throw new Error(`${id} came into the source while the proof ran.`);
    if (first !== name) throw new Error(`It holds ${id}, as ${first} does.`);
    const access = await this.access.of(object);
    const members = (await this.members.of(object)).filter(
      (one) => this.names.has(one.id) && isExpected(one.id),
    );
    const main = mainFileOf(object, members.length > 0);
    const files: ExpectedFile[] = [];
    for (const [file, versions] of historiesOf(object)) {
      const now = datastreamOf(object, file);
      files.push({
        name: file,
        id: file,
        versions,
        isRemoved: !now,
        isMain: now?.state === 'Active' && file === main,
        read: now ? await access.read(now) : no('it was removed'),
      });
    }
    const description = [
      { field: 'label', fields: ['label'], text: latest.label },
      ...(await recordValuesOf(object)),
      ...tripleValuesOf(object),
      ...latest.relations.flatMap((relation) => this.valueOf(relation, object)),
    ].filter(({ text }) => text.trim() !== '');
    const persistent = description.filter(
      ({ field, fields, text }) =>
        (fields?.includes('identifier') ?? field === 'rdam:P30004') && PERSISTENT.test(text.trim()),
    );
    return {
      id,
      label: latest.label,
      state: latest.state,
      files,
      missing,
      description,
      members,
      identifiers: [...new Set([...(isPid(id) ? [id] : []), ...persistent.map(({ text }) => text.trim())])],
      addresses: latest.state === 'Deleted' ? [] : addressesOf(object),
      see: access.see,
    };
  }

  /** Models, members and rules take other forms here, and the last two are compared in their own right. */
  private valueOf(relation: Relation, object: RawObject): ExpectedValue[] {
    const { predicate } = relation;
    const name = predicateName(predicate);
    if (
      ['hasModel', 'isObjectType'].includes(name) ||
      statesMembership(relation, object) ||
      statesRule(relation)
    )
      return [];
    // An OAI identifier that ends in the PID is made here as it was there.
    if (predicate === PREDICATES.itemID)
      return relation.object.endsWith(object.id)
        ? []
        : [{ field: predicate, fields: ['identifier'], text: relation.object }];
    if (predicate === PREDICATES.identifier)
      return [{ field: predicate, fields: ['identifier', predicate], text: relation.object }];
    const target = targetIn(relation) ?? '';
    // An import may have mapped the PID of an object that is not in the source, which leaves no trace.
    if (isPid(target) && !this.names.has(target)) return [];
    return [
      { field: predicate, fields: [predicate], text: this.names.has(target) ? target : relation.object },
    ];
  }
}

/** In Islandora it is OBJ, but for a paper of Scholar's, and for what holds others and so has no file of its own. */
function mainFileOf(object: RawObject, hasMembers: boolean): string | undefined {
  if (datastreamOf(object, 'OCTETS')) return 'OCTETS';
  const models = targetsOf(object.latest.relations, 'hasModel');
  if (!isIslandora(object) || hasMembers || models.some((model) => HOLDER_MODEL.test(model)))
    return undefined;
  return models.some((model) => model.startsWith('ir:')) && datastreamOf(object, 'PDF') ? 'PDF' : 'OBJ';
}

/** Each datastream's versions, oldest first. */
function historiesOf({ versions }: RawObject): Map<string, ExpectedFile['versions']> {
  const histories = new Map<string, ExpectedFile['versions']>();
  for (const { id, fedora, kept: content, url } of versions.flatMap(({ datastreams }) => datastreams)) {
    const history = histories.get(id) ?? [];
    const last = history.at(-1);
    const name = fedora?.versionId;
    if (!last || last.name !== name || last.content !== content || last.url !== url)
      histories.set(id, [...history, { name, content, url }]);
  }
  return histories;
}

/** The Dublin Core among a Fedora 6 resource's own triples. Its other triples are its relations. */
function tripleValuesOf({ id, triples }: RawObject): ExpectedValue[] {
  return (triplesIn(triples) ?? []).flatMap(({ subject, predicate, object }) => {
    const element = DC_PREDICATE.exec(predicate.value)?.[1] ?? '';
    const fields = Object.hasOwn(DUBLIN_CORE, element) ? DUBLIN_CORE[element] : undefined;
    if (!fields || object.termType !== 'Literal' || targetIn({ object: subject.value }) !== id) return [];
    return [{ field: predicate.value, fields: [...fields, predicate.value], text: object.value }];
  });
}

function addressesOf(object: RawObject): ExpectedAddress[] {
  if (!isPid(object.id)) return [];
  const pid = pidInUrl(object.id);
  const page = `/islandora/object/${encodeURIComponent(object.id)}`;
  const files = object.latest.datastreams.filter(({ id, state }) => state === 'Active' && id !== 'AUDIT');
  return [
    { path: object.id.startsWith('o:') ? `/detail/${pid}` : `/fedora/objects/${pid}` },
    ...(isIslandora(object)
      ? [
          { path: page },
          ...files.map(({ id }) => ({ path: `${page}/datastream/${encodeURIComponent(id)}/view`, file: id })),
        ]
      : []),
  ];
}
