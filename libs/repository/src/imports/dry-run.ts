import { existsSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Catalog } from '@scrinium/catalog';
import { ScriniumError } from '@scrinium/model';
import { Staging } from '../archive/staging.js';
import { DataFolder } from '../data-folder.js';
import { ContentModels } from '../models/content-models.js';
import { DatastreamChecks } from '../objects/known-datastreams.js';
import type { Settings } from '../settings.js';
import { Importer } from './importer.js';

/** Lends an importer that only reads the repository, so it can run beside the server, or before there is one. */
export async function withDryImporter(
  settings: Settings,
  use: (importer: Importer) => Promise<void>,
): Promise<void> {
  const data = new DataFolder(settings.data);
  const [models, isThere] = [await ContentModels.load(settings.models), await data.root.exists()];
  const rebuild = new ScriniumError(
    'invalid-setup',
    'The index must be built first: run "scrinium reindex".',
  );
  if (isThere && !existsSync(data.index)) throw rebuild;
  const scratch = await mkdtemp(join(tmpdir(), 'scrinium-'));
  const catalog = await (isThere
    ? Catalog.openToRead(data.index)
    : Catalog.open(join(scratch, 'index.sqlite')));
  try {
    if (isThere && !(await catalog.isComplete())) throw rebuild;
    const checks = new DatastreamChecks(settings.limits);
    await use(
      new Importer({
        catalog,
        models,
        checks,
        root: data.root,
        staging: new Staging(scratch),
        writer: undefined,
      }),
    );
  } finally {
    await catalog.close();
    await rm(scratch, { recursive: true, force: true });
  }
}
