import { join } from 'node:path';
import {
  type ContentModel,
  type Datastream,
  datastreamBreaches,
  faultOfField,
  type Field,
  type FieldDefinition,
  MODEL_NAMESPACE,
  quoted,
  resolveFields,
  resolveModel,
  ScriniumError,
} from '@scrinium/model';
import { PACKAGE_ROOT } from '../../platform/package-root.js';
import { type ModelFile, readModelFiles } from './model-files.js';

export const BASE_MODEL = 'DigitalObject';
/** The model of the objects that hold the models. Nothing can be deposited with it. */
export const MODEL_OF_MODELS = 'ContentModel';

/** The shipped models, and the institution's own. */
export class ContentModels {
  private allFields: Field[] | undefined;
  private readonly resolved = new Map<string, ContentModel>();

  /** `files` lists the institution's models first, so that they are preferred. */
  private constructor(
    readonly files: Map<string, ModelFile>,
    /** The fields of each shipped model that the institution overrides. The override builds on them. */
    private readonly overriddenFields: Map<string, FieldDefinition[]>,
  ) {
    for (const file of files.values()) {
      this.resolve(file, []);
      this.checkReferences(file);
    }
  }

  static async load(ownFolder: string | undefined): Promise<ContentModels> {
    const files = new Map<string, ModelFile>();
    for (const file of ownFolder === undefined ? [] : await readModelFiles(ownFolder)) {
      const { id } = file.definition;
      const twin = files.get(id);
      if (twin) throw file.fault(['id'], `${id} is already defined in ${twin.path}`);
      if (id === MODEL_OF_MODELS) throw file.fault(['id'], `${id} is a reserved name`);
      files.set(id, file);
    }
    const overriddenFields = new Map<string, FieldDefinition[]>();
    for (const file of await readModelFiles(join(PACKAGE_ROOT, 'content-models'))) {
      const { id, automatic, fields = [] } = file.definition;
      const override = files.get(id);
      // An override takes the shipped model's place in deposits that name no model, unless it says otherwise.
      if (override) override.definition.automatic ??= automatic;
      else files.set(id, file);
      if (override) overriddenFields.set(id, fields);
    }
    return new ContentModels(files, overriddenFields);
  }

  all(): ContentModel[] {
    return [...this.resolved.values()].sort((a, b) => (a.id < b.id ? -1 : 1));
  }

  /** The fields of all models, each id once: as the base model has it, or else as the first model that has it. */
  fields(): Field[] {
    if (this.allFields) return this.allFields;
    const byId = new Map<string, Field>();
    for (const model of [this.named(BASE_MODEL), ...this.all()])
      for (const field of model.fields) if (!byId.has(field.id)) byId.set(field.id, field);
    return (this.allFields = [...byId.values()]);
  }

  /** Takes `Picture` and `cmodel:Picture` alike. */
  find(name: string): ContentModel | undefined {
    return this.resolved.get(name.replace(`${MODEL_NAMESPACE}:`, ''));
  }

  named(name: string): ContentModel {
    const model = this.find(name);
    if (model) return model;
    const known = this.all().map(({ id }) => id);
    throw new ScriniumError(
      'unknown-model',
      `There is no model ${quoted(name)}. The models are: ${known.join(', ')}.`,
    );
  }

  /** An object outlives its model's file, and then has only the base model's rules. */
  of(record: { model: string }): ContentModel {
    return this.find(record.model) ?? this.named(BASE_MODEL);
  }

  /** The automatic model that these files satisfy. One that names their formats comes before one that takes any. */
  choose(files: Pick<Datastream, 'id' | 'mimeType'>[]): ContentModel {
    const fitting = [...this.files.keys()]
      .map((id) => this.named(id))
      .filter((model) => model.automatic && datastreamBreaches(files, model, true).length === 0);
    const specific = fitting.find((model) =>
      Object.values(model.datastreams).some((rule) => rule.formats?.length),
    );
    return specific ?? fitting[0] ?? this.named(BASE_MODEL);
  }

  private resolve(file: ModelFile, below: string[]): ContentModel {
    const { definition } = file;
    const parentId = definition.extends ?? (definition.id === BASE_MODEL ? undefined : BASE_MODEL);
    const chain = [...below, definition.id];
    let parent: ContentModel | undefined;
    if (parentId !== undefined) {
      const parentFile = this.files.get(parentId);
      if (!parentFile) throw file.fault(['extends'], `it extends ${parentId}, but there is no such model`);
      if (chain.includes(parentId)) {
        throw file.fault(['extends'], `these models extend each other: ${[...chain, parentId].join(', ')}`);
      }
      parent = this.resolve(parentFile, chain);
    }
    const inherited = resolveFields(this.overriddenFields.get(definition.id) ?? [], parent?.fields ?? []);
    const model = resolveModel(definition, parent, inherited);
    checkFields(file, model.fields, inherited);
    this.resolved.set(model.id, model);
    return model;
  }

  private checkReferences(file: ModelFile): void {
    const check = (id: string | undefined, where: PropertyKey[]): void => {
      if (id !== undefined && !this.files.has(id)) throw file.fault(where, `there is no model ${id}`);
    };
    file.definition.relations?.forEach(({ target }, at) => check(target, ['relations', at, 'target']));
    file.definition.members?.forEach(({ models }, at) =>
      models?.forEach((id) => check(id, ['members', at, 'models'])),
    );
  }
}

function checkFields(file: ModelFile, fields: Field[], inherited: Field[]): void {
  const ids = file.definition.fields?.map(({ id }) => id) ?? [];
  for (const field of fields.filter(({ id }) => ids.includes(id))) {
    const at = ids.lastIndexOf(field.id);
    const parent = inherited.find(({ id }) => id === field.id);
    const fault = at === ids.indexOf(field.id) ? faultOfField(field, fields, parent) : 'it is declared twice';
    if (fault) throw file.fault(['fields', at, 'id'], `the field ${field.id}: ${fault}`);
  }
}
