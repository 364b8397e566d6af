import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Catalog } from '@scrinium/catalog';
import { ScriniumError } from '@scrinium/model';
import { Staging } from '../../platform/staging.js';
import { withData } from '../../platform/wire.js';
import { Loader } from '../../core/archive/loader.js';
import { ContentModels } from '../../core/models/content-models.js';
import { DatastreamChecks } from '../../core/writes/known-datastreams.js';
import type { Settings } from '../../platform/settings.js';
import { Importer } from './importer.js';

/** Lends an importer that only reads the repository, so it can run beside the server, or before there is one. */
export async function withDryImporter(
  settings: Settings,
  use: (importer: Importer) => Promise<void>,
): Promise<void> {
  const models = await ContentModels.load(settings.models);
  const scratch = await mkdtemp(join(tmpdir(), 'scrinium-'));
  const parts = {
    models,
    checks: new DatastreamChecks(settings.limits),
    staging: new Staging(scratch),
    writer: undefined,
    people: undefined,
  };
  await withData(settings, async (data) => {
    const lend = (catalog: Catalog) =>
      use(new Importer({ ...parts, catalog, loader: new Loader(data.root) })).then(() => true);
    if (!(await data.root.exists())) {
      const empty = await Catalog.open(join(scratch, 'index.sqlite'));
      await lend(empty).finally(() => empty.close());
    } else if (!(await data.withCatalog(async (catalog) => (await catalog.isComplete()) && lend(catalog))))
      throw new ScriniumError('invalid-setup', 'The index must be built first: run "scrinium reindex".');
  }).finally(() => rm(scratch, { recursive: true, force: true }));
}
