import type { Catalog } from '@scrinium/catalog';
import { digestOf } from '@scrinium/ocfl';
import { objectId } from '../../platform/ids.js';
import type { ContentModels } from '../models/content-models.js';
import type { Archive } from './archive.js';

/** The declarations that the index has, or that the task is bringing it to. */
const DECLARED = 'fields';
/** The last PID that the task has done. */
const PROGRESS = 'fields indexed up to';
const AT_ONCE = 20;

/** Keeps the index in step with the models' fields, which can change between two starts. */
export class FieldIndexing {
  constructor(
    private readonly archive: Archive,
    private readonly catalog: Catalog,
    private readonly models: ContentModels,
  ) {}

  /** Call it at each start. `isRebuilt` says that the index has just been made with these models. */
  async start(isRebuilt: boolean): Promise<void> {
    const { facts, tasks } = this.catalog;
    const declared = this.digest();
    if ((await facts.get(DECLARED)) === declared) return;
    if (!isRebuilt) {
      await facts.set(PROGRESS, '');
      await tasks.queue('fields', '');
    }
    await facts.set(DECLARED, declared);
  }

  /** The task: reads each object from storage again. It goes on where it was stopped. */
  async run(signal: AbortSignal): Promise<void> {
    const { facts, objects } = this.catalog;
    for (;;) {
      signal.throwIfAborted();
      const pids = await objects.listedAfter((await facts.get(PROGRESS)) ?? '', AT_ONCE);
      const last = pids.at(-1);
      if (last === undefined) return;
      const ids = pids.map(objectId);
      await this.archive.withLock(ids, () => this.archive.refresh(ids));
      await facts.set(PROGRESS, last);
    }
  }

  /** Of what decides an object's rows. A new label or hint changes none. */
  private digest(): string {
    const declared = this.models
      .all()
      .map((model) => [
        model.lineage,
        model.fields.map(({ id, kind, keys, type, facet, dc, private: isPrivate }) => [
          id,
          kind,
          keys,
          type,
          facet,
          dc,
          isPrivate,
        ]),
      ]);
    return digestOf(JSON.stringify(declared), 'sha1');
  }
}
