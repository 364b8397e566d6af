import type { Catalog } from '@scrinium/catalog';
import type { SourceObject } from '@scrinium/exchange';
import { parseRightsXml, RECORD_IDS, unknownFieldsIn } from '@scrinium/metadata';
import { hidesMembersInFormat2, labelFrom, type Rule } from '@scrinium/model';
import { digestOf, quickFs } from '@scrinium/ocfl';
import { STORED_LIMITS } from '../../core/archive/loader.js';
import type { ImportFacts } from '../../core/archive/object-log.js';
import type { StagedFile } from '../../platform/staging.js';
import type { ContentModels } from '../../core/models/content-models.js';
import type { DatastreamChecks } from '../../core/writes/known-datastreams.js';
import { untranslatedRulesOf } from './closers.js';
import type { Entry } from './entry.js';
import { type Converted, ImportDatastreams } from './import-datastreams.js';
import { modelFor } from './import-model.js';
import { ImportRelations } from './import-relations.js';
import { replacementRules } from './import-rights.js';
import { historyOf, type ImportedHistory, type Step } from './import-versions.js';
import { closedContainersOf, hides, inheritedBy } from './inherited-rules.js';
import type { Names } from './names.js';
import type { Plan } from './plan.js';
import { orNone, Remarks } from './remarks.js';

export interface TranslationOptions {
  ignoreChecksums: boolean;
  /** The datastreams that are an object's main file, for objects that have no OCTETS. */
  octets: string[];
}

export interface Translated extends ImportedHistory {
  /** Those of its last version. */
  rules: Rule[];
  /** Whether content of it is missing in the source. */
  isIncomplete: boolean;
  remarks: Remarks;
  /** For its log. */
  facts: ImportFacts;
}

interface Parts {
  plan: Plan;
  names: Names;
  catalog: Catalog;
  models: ContentModels;
  checks: DatastreamChecks;
}

/** Raise it when objects are to be translated differently, so that an update reads them all again. */
const EDITION = 1;

/** Makes an object of this repository out of one of the source's. */
export class Translation {
  constructor(
    private readonly parts: Parts,
    private readonly options: TranslationOptions,
  ) {}

  /** `opened` are its Containers that are closed at the source but not here. It then has to close itself. */
  async of(entry: Entry, object: SourceObject<StagedFile>, opened: Entry[] = []): Promise<Translated> {
    const { plan, names, catalog, checks } = this.parts;
    const pid = plan.pids.get(entry.id) ?? '';
    const remarks = remarksOn(object, pid);
    const { closedBy, hiddenBy } = inheritedBy(entry, plan);
    const closers = [
      ...untranslatedRulesOf({ ...object.latest, ...object }),
      ...closedBy,
      ...opened.map(({ id }) => `it is in ${id}, which is closed at its source but not here`),
      plan.isForeignLicence(entry.id) && 'it is a licence, whose terms cannot be translated',
    ];
    for (const reason of closers) if (reason) remarks.closedBy.add(reason);

    const converter = new ImportDatastreams(checks, this.options.ignoreChecksums, remarks);
    const aliases = this.aliasesOf(object);
    const files: Step['datastreams'][] = [];
    for (const { datastreams } of object.versions) {
      const converted = await converter.all(datastreams);
      files.push(withAliases(converted, aliases));
    }
    for (const field of await unknownFieldsOf(files.at(-1) ?? [])) remarks.unknownFields.add(field);
    const model = modelFor(object, files.at(-1) ?? [], this.parts, remarks).id;
    const relations = new ImportRelations(plan, entry.id, model, object.interpretation?.holders);
    const steps: Step[] = [];
    for (const [at, version] of object.versions.entries()) {
      const own = await relations.of(version, version === object.latest ? remarks : undefined);
      steps.push({ owner: names.ownerOf(version.owner), relations: own, datastreams: files[at] ?? [] });
    }
    const rules = await replacementRules(object, names, catalog, remarks);
    if (rules && object.latest.datastreams.some(({ id }) => id === 'RIGHTS'))
      remarks.declare({
        respect: 'access',
        subject: 'RIGHTS',
        reason: 'Its RIGHTS were written anew for this repository.',
      });
    if (hiddenBy)
      remarks.warnOf({
        respect: 'access',
        reason: `It is not Active, as ${hiddenBy}, which holds it, is not.`,
      });
    const hiding = {
      private: object.interpretation?.rights?.access === 'private' || opened.some(hides) || undefined,
      inHiddenContainer: (await this.isInHiddenContainer(entry.id)) || undefined,
    };
    // At the source, a member may have been open whatever closed its Container.
    for (const { id } of closedContainersOf(entry.id, plan))
      remarks.declare({ respect: 'access', reason: `It is as closed as ${id}, which holds it.` });
    const history = historyOf(hiddenBy ? withdrawn(object) : object, { pid, model, steps, rules, hiding });
    const rights = await bytesOf(files.at(-1)?.find(({ facts }) => facts.id === 'RIGHTS'));
    const isIncomplete = (object.missing ?? []).length > 0;
    return {
      ...history,
      rules: rules ?? (rights ? parseRightsXml(rights, STORED_LIMITS) : []),
      isIncomplete,
      remarks,
      facts: {
        declared: orNone(remarks.declared),
        unknownFields: orNone([...remarks.unknownFields]),
        handles: orNone(object.interpretation?.handles ?? []),
        source: {
          lastModified: object.lastModified,
          digest: isIncomplete ? undefined : this.digestOf(entry),
        },
      },
    };
  }

  /** Of all that an object's translation depends on. There is none if its source does not say when it changes. */
  digestOf(entry: Entry): string | undefined {
    const { plan, names } = this.parts;
    const { id } = entry;
    const inputs = [
      EDITION,
      entry.digest,
      plan.holderModelOf(id)?.id,
      plan.holdersOf(id),
      closedContainersOf(id, plan).map((one) => [one.id, one.closers, one.state]),
      inheritedBy(entry, plan),
      plan.isForeignLicence(id),
      [names.options.owner, ...names.options.owners, ...this.options.octets],
      [...(names.options.groupNames ?? [])],
      entry.captions?.map((track) => plan.found.entries.get(track)?.digest),
    ];
    return entry.digest && digestOf(JSON.stringify(inputs), 'sha256').slice(0, 32);
  }

  /** Pairs of an id here and a datastream of the source. The first that fits an id is taken. */
  private aliasesOf({ id, interpretation }: SourceObject): [string, string][] {
    const aliases = [
      ...this.options.octets.map((from): [string, string] => ['OCTETS', from]),
      ...Object.entries(interpretation?.aliases ?? {}),
    ];
    return this.parts.plan.holderModelOf(id) ? aliases.filter(([to]) => to !== 'OCTETS') : aliases;
  }

  private async isInHiddenContainer(id: string): Promise<boolean> {
    const { plan, catalog } = this.parts;
    for (const container of plan.containersAbove(id)) {
      if (plan.found.entries.get(container)?.isPrivate) return true;
      if (plan.isFresh(container)) continue;
      const here = await catalog.objects.find((await plan.pidOf(container)) ?? '');
      if (here && hidesMembersInFormat2(here.record)) return true;
    }
    return false;
  }
}

/** What can be said before anything is translated. */
function remarksOn(
  { id, latest, warnings, missing = [], interpretation }: SourceObject,
  pid: string,
): Remarks {
  const remarks = new Remarks();
  for (const warning of warnings) remarks.warnings.add(warning);
  if (latest.owner.includes(','))
    remarks.warnings.add(`Of its owners ${latest.owner}, the first owns it here.`);
  for (const subject of missing)
    remarks.warnOf({ respect: 'bytes', subject, reason: `The content of ${subject} is not in the source.` });
  if (labelFrom(latest.label) !== latest.label.trim())
    remarks.declare({
      respect: 'description',
      subject: 'label',
      reason: 'Its label was too long, or held control characters.',
    });
  if (pid !== id) remarks.declare({ respect: 'identifiers', subject: id, reason: 'It has a new PID here.' });
  for (const declaration of interpretation?.declared ?? []) remarks.declare(declaration);
  for (const field of interpretation?.unknownFields ?? []) remarks.unknownFields.add(field);
  return remarks;
}

/** The bytes are stored once, under both ids. A datastream of the source is never replaced. */
function withAliases(datastreams: Step['datastreams'], aliases: [string, string][]): Step['datastreams'] {
  const all = [...datastreams];
  for (const [id, from] of aliases) {
    const original = datastreams.find(({ facts }) => facts.id === from);
    if (original && !all.some(({ facts }) => facts.id === id))
      all.push({ ...original, facts: { ...original.facts, id, fedora: undefined } });
  }
  return all;
}

/** Of the record that describes the object here. */
async function unknownFieldsOf(datastreams: Step['datastreams']): Promise<string[]> {
  const [record] = RECORD_IDS.flatMap((id) =>
    datastreams.filter(({ facts }) => facts.id === id && facts.state === 'Active'),
  );
  const bytes = await bytesOf(record);
  return record && bytes ? unknownFieldsIn(record.facts.id, bytes, STORED_LIMITS) : [];
}

async function bytesOf(datastream: Converted | undefined): Promise<Buffer | undefined> {
  const source = datastream?.content?.source;
  return source && 'file' in source ? quickFs.read(source.file) : source;
}

/** In every version, so that it is never taken to have been public. */
function withdrawn(object: SourceObject<StagedFile>): SourceObject<StagedFile> {
  const versions = object.versions.map((one) =>
    one.state === 'Active' ? { ...one, state: 'Inactive' as const } : one,
  );
  return { ...object, versions };
}
