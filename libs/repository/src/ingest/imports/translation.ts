import type { Catalog } from '@scrinium/catalog';
import type { SourceObject } from '@scrinium/exchange';
import { type ContentModel, datastreamBreaches, containerKindOf, type ObjectRecord } from '@scrinium/model';
import type { Version } from '@scrinium/ocfl';
import type { StagedFile } from '../../platform/staging.js';
import type { ContentModels } from '../../core/models/content-models.js';
import type { DatastreamChecks } from '../../core/writes/known-datastreams.js';
import { ImportDatastreams } from './import-datastreams.js';
import { blankRemarks, ImportRelations, type Remarks } from './import-relations.js';
import { replacementRules } from './import-rights.js';
import { historyOf, type Step } from './import-versions.js';
import { inheritedBy } from './inherited-rules.js';
import { modelsNamed, namesLicence, untranslatable } from '../../core/models/foreign-relations.js';
import type { Names } from './names.js';
import type { Plan } from './plan.js';
import type { Entry } from './survey.js';

export interface TranslationOptions {
  ignoreChecksums: boolean;
  /** The datastreams that are an object's main file, for objects that have no OCTETS. */
  octets: string[];
}

export interface Translated {
  versions: Version[];
  record: ObjectRecord;
  remarks: Remarks;
}

interface Parts {
  plan: Plan;
  names: Names;
  catalog: Catalog;
  models: ContentModels;
  checks: DatastreamChecks;
}

/** Makes an object of this repository out of one of the source's. */
export class Translation {
  constructor(
    private readonly parts: Parts,
    private readonly options: TranslationOptions,
  ) {}

  async of(entry: Entry, object: SourceObject<StagedFile>): Promise<Translated> {
    const { plan, names, catalog, checks } = this.parts;
    const remarks = blankRemarks();
    for (const warning of object.warnings) remarks.warnings.add(warning);
    if (object.latest.owner.includes(','))
      remarks.warnings.add(`Of its owners ${object.latest.owner}, the first owns it here.`);
    const isLicence = plan.found.licences.has(entry.id) && !entry.isRights;
    const { closedBy, hiddenBy } = inheritedBy(entry, plan);
    const closers = [
      ...object.closedBy,
      ...untranslatable(object.latest),
      ...closedBy,
      isLicence && 'it is a licence, whose terms cannot be translated',
    ];
    for (const reason of closers) if (reason) remarks.closedBy.add(reason);

    const converter = new ImportDatastreams(checks, this.options.ignoreChecksums, remarks.warnings);
    const files: Step['datastreams'][] = [];
    for (const { datastreams } of object.versions) {
      const converted = await converter.all(datastreams);
      files.push(plan.holderModelOf(entry.id) ? converted : this.withOctets(converted));
    }
    const model = this.modelOf(entry, object, files.at(-1) ?? [], isLicence, remarks).id;
    const relations = new ImportRelations(plan, entry.id, model);
    const steps: Step[] = [];
    for (const [at, version] of object.versions.entries()) {
      const own = await relations.of(version, version === object.latest ? remarks : undefined);
      steps.push({ owner: names.ownerOf(version.owner), relations: own, datastreams: files[at] ?? [] });
    }
    const rules = await replacementRules(object.latest, names, catalog, remarks);
    if (hiddenBy) remarks.warnings.add(`It is not Active, as ${hiddenBy}, which holds it, is not.`);
    return {
      ...historyOf(hiddenBy ? withdrawn(object) : object, {
        pid: plan.pids.get(entry.id) ?? '',
        model,
        steps,
        rules,
      }),
      remarks,
    };
  }

  /** The bytes are stored once, under both ids. */
  private withOctets(datastreams: Step['datastreams']): Step['datastreams'] {
    const main = ['OCTETS', ...this.options.octets].flatMap((id) =>
      datastreams.filter(({ facts }) => facts.id === id),
    )[0];
    return main && main.facts.id !== 'OCTETS'
      ? [...datastreams, { ...main, facts: { ...main.facts, id: 'OCTETS', fedora: undefined } }]
      : datastreams;
  }

  /** Its own if that is known here and fits, and otherwise the nearest that does. */
  private modelOf(
    entry: Entry,
    { latest }: SourceObject,
    datastreams: Step['datastreams'],
    isLicence: boolean,
    { warnings }: Remarks,
  ): ContentModel {
    const { plan, models } = this.parts;
    const files = datastreams.map(({ facts }) => facts).filter(({ state }) => state !== 'Deleted');
    const breachesOf = (model: ContentModel) =>
      datastreamBreaches(files, model, latest.state === 'Active').map(({ message }) => message);
    const { declared, alike } = modelsNamed(latest.relations, models);
    const isDoms = latest.relations.filter(namesLicence).length === 1 && plan.holdersOf(entry.id).length > 0;
    const guessed = [
      ...(isLicence ? [models.named('Rights')] : []),
      ...alike.filter((one) => !containerKindOf(one) && (one.id !== 'DomsObject' || isDoms)),
    ];
    const model =
      plan.holderModelOf(entry.id) ??
      [...declared, ...guessed].find((one) => breachesOf(one).length === 0) ??
      models.choose(files);
    const [own] = declared;
    if (own && breachesOf(own).length > 0)
      warnings.add(
        `It does not fit the model ${own.id} (${breachesOf(own).join('; ')})${model === own ? '' : `, so it has the model ${model.id}`}.`,
      );
    return model;
  }
}

/** In every version, so that it is never taken to have been public. */
function withdrawn(object: SourceObject<StagedFile>): SourceObject<StagedFile> {
  const versions = object.versions.map((one) =>
    one.state === 'Active' ? { ...one, state: 'Inactive' as const } : one,
  );
  return { ...object, versions };
}
