import { join } from 'node:path';
import {
  type ContentModel,
  type Datastream,
  datastreamBreaches,
  MODEL_NAMESPACE,
  quoted,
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
  private readonly resolved = new Map<string, ContentModel>();

  /** `files` lists the institution's models first, so that they are preferred. */
  private constructor(readonly files: Map<string, ModelFile>) {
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
    for (const file of await readModelFiles(join(PACKAGE_ROOT, 'content-models'))) {
      const { id, automatic } = file.definition;
      const override = files.get(id);
      // An override takes the shipped model's place in deposits that name no model, unless it says otherwise.
      if (override) override.definition.automatic ??= automatic;
      else files.set(id, file);
    }
    return new ContentModels(files);
  }

  all(): ContentModel[] {
    return [...this.resolved.values()].sort((a, b) => (a.id < b.id ? -1 : 1));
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
    const model = resolveModel(definition, parent);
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
