import {
  changeRecord,
  changesByRecord,
  type DescriptiveRecord,
  fieldNamed,
  titleOf,
  uncoveredIn,
  valuesOf,
} from '@scrinium/metadata';
import {
  ANY_MODEL,
  checkedParts,
  type ContentModel,
  type Field,
  type FieldChange,
  type FieldValues,
  findDatastream,
  type GivenValues,
  partsGiven,
  type Refusal,
  refusalOf,
  ScriniumError,
} from '@scrinium/model';
import type { ObjectView } from '../access/object-view.js';
import type { Loader } from '../archive/loader.js';
import { BASE_MODEL, type ContentModels } from '../models/content-models.js';
import { completedChanges } from '../vocabularies/completed-changes.js';
import type { Vocabularies } from '../vocabularies/vocabularies.js';
import type { Draft } from '../writes/draft.js';
import type { Change, Editor } from '../writes/editor.js';
import type { DatastreamChecks } from '../writes/known-datastreams.js';
import {
  demandObject,
  draftRecord,
  EMPTY_RECORD,
  parseRecord,
  PRIVATE_RECORD,
  storedRecord,
} from '../writes/records.js';
import { checkValueCount } from './deposit-fields.js';

/** A model by its name, or the one that a file of this type would get. */
export interface ModelChoice {
  model?: string | undefined;
  mediaType?: string | undefined;
}

export interface FieldsCheck {
  fields: FieldValues;
  faults: (Refusal & { field: string; index: number })[];
  missing: string[];
}

/** The description of an object as its model's fields show it. */
export class Fields {
  constructor(
    private readonly editor: Editor,
    private readonly checks: DatastreamChecks,
    private readonly loader: Loader,
    private readonly models: ContentModels,
    private readonly vocabularies: Vocabularies,
  ) {}

  modelFor({ model, mediaType }: ModelChoice): ContentModel {
    if (model === ANY_MODEL)
      return { ...this.models.named(BASE_MODEL), id: model, fields: this.models.fields() };
    if (model !== undefined || mediaType === undefined) return this.models.named(model ?? BASE_MODEL);
    return this.models.choose([{ id: 'OCTETS', mimeType: mediaType }]);
  }

  /** The fields of an object's model that the caller may read. */
  declaredFor(view: ObjectView): Field[] {
    return this.models.of(view.object.record).fields.filter((field) => !field.private || view.may('inspect'));
  }

  async read(view: ObjectView): Promise<FieldValues> {
    const record = parseRecord(await storedRecord(view.object, this.loader, false));
    const privateRecord = await this.privateRecordOf(view);
    return Object.fromEntries(
      this.declaredFor(view).map((field) => [
        field.id,
        valuesOf(field.private ? privateRecord : record, field),
      ]),
    );
  }

  /** Empty unless the object's model has private fields, and the caller may read them. */
  async privateRecordOf(view: ObjectView): Promise<DescriptiveRecord> {
    if (!this.declaredFor(view).some((field) => field.private)) return {};
    return parseRecord(await storedRecord(view.object, this.loader, true));
  }

  async uncovered(view: ObjectView): Promise<{ key: string; texts: string[] }[]> {
    view.demand('inspect');
    const record = parseRecord(await storedRecord(view.object, this.loader, false));
    return uncoveredIn(
      record,
      this.declaredFor(view).filter((field) => !field.private),
    );
  }

  /** Says what a deposit with these values would store, and what is wrong with them. */
  async check(choice: ModelChoice, values: GivenValues): Promise<FieldsCheck> {
    const declared = this.modelFor(choice).fields;
    const result: FieldsCheck = { fields: {}, faults: [], missing: [] };
    checkValueCount(values);
    for (const [id, given] of Object.entries(values)) {
      const field = fieldNamed(declared, id);
      let bytes: Buffer = EMPTY_RECORD;
      for (const [index, value] of given.entries()) {
        try {
          const addition = await this.completed(declared, [{ op: 'add', field: id, value }]);
          // Only a field that takes one value needs to know of the others.
          bytes = await changeRecord(field.repeat ? EMPTY_RECORD : bytes, declared, addition);
          const stored = valuesOf(parseRecord(bytes), field);
          result.fields[id] = field.repeat ? [...(result.fields[id] ?? []), ...stored] : stored;
        } catch (error) {
          if (!(error instanceof ScriniumError)) throw error;
          result.faults.push({ field: id, index, ...refusalOf(error) });
        }
      }
    }
    result.missing = declared
      .filter(({ id, required }) => required && !result.fields[id])
      .map(({ id }) => id);
    return result;
  }

  /** For a change to objects of many models: refuses one that names no model's field, or that has a faulty value. */
  async checkForAnyModel(given: FieldChange): Promise<void> {
    const field = fieldNamed(this.models.fields(), given.field);
    const [change = given] = await this.completed([field], [given]);
    if ('value' in change) checkedParts(field, partsGiven(field, change.value));
  }

  /** With each new value as its field's vocabulary has it. */
  completed(fields: Field[], changes: FieldChange[]): Promise<FieldChange[]> {
    return completedChanges(changes, fields, this.vocabularies);
  }

  async change(change: Change, changes: FieldChange[]): Promise<ObjectView> {
    return this.editor.edit(change, async (draft) => {
      await this.changeIn(draft, changes);
      return `Changed the fields ${[...new Set(changes.map(({ field }) => field))].join(', ')}`;
    });
  }

  /** Without `mustMatch`, a `where` that matches nothing is no error. */
  async changeIn(draft: Draft, changes: FieldChange[], mustMatch = true): Promise<void> {
    const { fields } = this.models.of(draft.record);
    const all = await this.completed(fields, changes);
    for (const { isPrivate, own } of changesByRecord(fields, all))
      await this.rewriteIn(draft, isPrivate, (json) => changeRecord(json, fields, own, mustMatch));
  }

  /** Stores what `rewrite` makes of a record, unless that is the same. An object that is described in XML gets JSON-LD. */
  async rewriteIn(
    draft: Draft,
    isPrivate: boolean,
    rewrite: (json: Buffer) => Promise<Buffer>,
  ): Promise<void> {
    const id = isPrivate ? PRIVATE_RECORD : 'JSON-LD';
    const json = await draftRecord(draft, this.loader, isPrivate);
    if (isPrivate) demandObject(json);
    const rewritten = await rewrite(json);
    if (rewritten === json) return;
    const state = findDatastream(draft.record, id)?.state ?? 'Active';
    if (state !== 'Active')
      throw new ScriniumError(
        'conflict',
        `The ${id} of ${draft.record.pid} is ${state}. Make it Active, or remove it.`,
      );
    const { datastream, title } = await this.checks.bytes(id, rewritten);
    draft.put(datastream);
    if (!isPrivate) draft.describe(titleOf(parseRecord(json)), title);
  }
}
