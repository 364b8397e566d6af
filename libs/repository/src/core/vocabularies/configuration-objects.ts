import type { Catalog } from '@scrinium/catalog';
import {
  type Account,
  ADMIN,
  findDatastream,
  MODEL_NAMESPACE,
  parseWith,
  type StoredObject,
  vocabularyIdSchema,
} from '@scrinium/model';
import type { Content } from '@scrinium/ocfl';
import { objectId } from '../../platform/ids.js';
import type { Access } from '../access/access.js';
import type { Archive } from '../archive/archive.js';
import { namingDamage } from '../archive/loader.js';
import { MODEL_OF_MODELS } from '../models/content-models.js';
import { Draft } from '../writes/draft.js';
import type { NewDatastream } from '../writes/stored-form.js';
import { UnitOfWork } from '../writes/unit-of-work.js';

/**
 * The objects of one kind of configuration, such as `cmodel:vocabulary~techniques`. They are in the namespace of the
 * content models, where nothing can be deposited or edited, and which no list, search or harvest shows. No model's id has a ~.
 */
export class ConfigurationObjects {
  private readonly prefix: string;

  constructor(
    private readonly kind: 'vocabulary' | 'authority',
    private readonly archive: Archive,
    private readonly catalog: Catalog,
    private readonly access: Access,
  ) {
    this.prefix = `${MODEL_NAMESPACE}:${kind}~`;
  }

  idOf({ record }: StoredObject): string {
    return record.pid.slice(this.prefix.length);
  }

  checkId(id: string): void {
    parseWith(vocabularyIdSchema, id, `The id of the ${this.kind}`);
  }

  /** In the order of their ids. */
  async all(): Promise<StoredObject[]> {
    return (await this.catalog.objects.startingWith(this.prefix)).filter(isInUse);
  }

  async find(id: string): Promise<StoredObject | undefined> {
    if (!vocabularyIdSchema.safeParse(id).success) return undefined;
    const object = await this.catalog.objects.find(this.prefix + id);
    return object && isInUse(object) ? object : undefined;
  }

  read(object: StoredObject, id: string): Promise<Buffer> {
    const { record } = object;
    return namingDamage(
      record.pid,
      this.archive.loader.datastream(object, id, findDatastream(record, id)?.digest),
    );
  }

  /** The object is Inactive, so that only admins read its files. */
  async put(caller: Account, id: string, label: string, datastreams: NewDatastream[]): Promise<void> {
    await this.write(caller, id, `Stored the ${this.kind} ${id}`, (draft) => {
      draft.setLabel(label);
      draft.setState('Inactive');
      for (const datastream of datastreams) draft.put(datastream);
    });
  }

  /** Its versions stay, and storing the id again adds to them. */
  async remove(caller: Account, id: string): Promise<void> {
    await this.write(caller, id, `Removed the ${this.kind} ${id}`, (draft) => draft.setState('Deleted'));
  }

  private async write(caller: Account, id: string, message: string, change: (draft: Draft) => void) {
    const pid = this.prefix + id;
    await this.archive.withLock([objectId(pid)], async (locked) => {
      await this.access.demandUnchanged(caller);
      const unit = new UnitOfWork(this.archive, locked, caller.username);
      const properties = { pid, label: id, model: MODEL_OF_MODELS, state: 'Inactive', owner: ADMIN } as const;
      change(
        (await this.archive.has(objectId(pid)))
          ? await unit.draft(pid)
          : unit.add(Draft.first(properties, caller.username)),
      );
      await unit.commit(message);
    });
  }
}

const isInUse = ({ record }: StoredObject): boolean => record.state !== 'Deleted';

export const datastreamOf = (
  id: string,
  mimeType: string,
  content: Content & { source: Buffer },
): NewDatastream => ({
  id,
  mimeType,
  size: content.source.length,
  content,
});
