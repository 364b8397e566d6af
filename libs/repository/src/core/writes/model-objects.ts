import { basename } from 'node:path';
import type { Catalog } from '@scrinium/catalog';
import { ADMIN, findDatastream, hexOf, messageOf, MODEL_NAMESPACE, SYSTEM_USER } from '@scrinium/model';
import { contentOf } from '@scrinium/ocfl';
import type { Archive } from '../archive/archive.js';
import { objectId } from '../../platform/ids.js';
import type { Log } from '../../platform/log.js';
import { Draft } from './draft.js';
import { type ContentModels, MODEL_OF_MODELS } from '../models/content-models.js';
import { UnitOfWork } from './unit-of-work.js';

const DEFINITION = 'MODEL';

/** Keeps each model's file as the object `cmodel:{id}`, so that the archive explains itself. */
export async function storeModels(
  models: ContentModels,
  archive: Archive,
  catalog: Catalog,
  log: Log,
): Promise<void> {
  for (const [id, { path, bytes }] of models.files) {
    const pid = `${MODEL_NAMESPACE}:${id}`;
    const content = contentOf(bytes);
    const indexed = await catalog.objects.find(pid);
    if (indexed && hexOf(findDatastream(indexed.record, DEFINITION)?.digest ?? '') === content.digest)
      continue;
    const store = async (locked: ReadonlySet<string>): Promise<void> => {
      const unit = new UnitOfWork(archive, locked, SYSTEM_USER);
      const properties = { pid, label: id, model: MODEL_OF_MODELS, state: 'Active', owner: ADMIN } as const;
      const draft = (await archive.has(objectId(pid)))
        ? await unit.draft(pid)
        : unit.add(Draft.first(properties, SYSTEM_USER));
      draft.put({
        id: DEFINITION,
        mimeType: 'application/yaml',
        size: bytes.length,
        content,
        filename: basename(path),
      });
      await unit.commit(`Stored the content model ${id}`);
    };
    // A damaged model object or a full disk must not keep everything else from being served.
    await archive.withLock([objectId(pid)], store).catch((error: unknown) => {
      log(`${pid} could not be brought up to date: ${messageOf(error)}`);
    });
  }
}
