import type { CoreLayer } from '../core/wire.js';
import type { Ocr } from '../derive/ocr/ocr.js';
import type { Search } from '../discover/search.js';
import type { PlatformLayer } from '../platform/wire.js';
import { BagImports } from './bags/bag-imports.js';
import { Submissions } from './bags/submissions.js';
import { Transfers } from './bags/transfers.js';
import { BatchRunner } from './batches/batch-runner.js';
import { Batches } from './batches/batches.js';
import { OcrBatches } from './batches/ocr-batches.js';
import { Deliveries } from './deliveries/deliveries.js';
import { DeliveryDrafter } from './deliveries/delivery-drafts.js';
import { Receiver } from './deliveries/receiver.js';
import { Surveyor } from './deliveries/surveyor.js';
import { FoxmlIngests } from './imports/foxml-ingests.js';
import { ImportWriter } from './imports/import-writer.js';
import { Importer } from './imports/importer.js';
import { RowObjects } from './sheets/row-objects.js';
import { RowPlanner } from './sheets/row-planner.js';
import { Rows } from './sheets/rows.js';
import { SheetChecks } from './sheets/sheet-check.js';
import { SheetExports } from './sheets/sheet-exports.js';

export function wireIngest(
  { settings, catalog, secrets, staging, tasks, uuid, media, log }: PlatformLayer,
  { archive, directory, membership, drafter, useCases }: CoreLayer,
  search: Search,
  ocr: Ocr,
) {
  const { models, pids, access, accounts, checks, editor, deposits, uploads, fields, properties, homes } =
    useCases;
  const { loader } = archive;
  const { limits } = settings;
  const submissions = new Submissions({ models, drafter, deposits, catalog, loader, limits });
  const transfers = new Transfers({ archive, catalog, pids, models, uuid });
  const writer = new ImportWriter({ archive, catalog, pids, accounts, staging });
  const store = secrets.batches;
  const ocrBatches = new OcrBatches(store, secrets.ocrRuns, ocr, editor);
  const batchParts = {
    ocrBatches,
    archive,
    store,
    catalog,
    access,
    editor,
    fields,
    properties,
    membership,
    homes,
  };
  const batches = new Batches({ ...batchParts, search, tasks });
  const runner = new BatchRunner({ ...batchParts, loader, models });
  tasks.handle('batch', {
    lane: 'quick',
    atOnce: 1,
    run: (id, signal) => runner.run(id, signal),
    findDue: async () => ocrBatches.withoutWaiting((await store.running()).map(({ id }) => id)),
  });
  const objects = new RowObjects(catalog, access, loader, models, fields);
  const planner = new RowPlanner(objects, models, fields);
  return {
    bagImports: new BagImports(submissions, transfers, staging, limits),
    deliveries: new Deliveries({
      receiver: new Receiver(uploads, useCases.quotas, staging, limits),
      surveyor: new Surveyor(media, models, limits),
      drafter: new DeliveryDrafter(drafter, models),
      deposits,
      uploads,
      access,
      loader,
      ocr,
    }),
    foxmlIngests: new FoxmlIngests(deposits, checks, uploads, limits),
    importer: new Importer({
      catalog,
      models,
      checks,
      loader,
      staging,
      writer,
      people: { accounts, directory },
    }),
    batches,
    rows: new Rows({
      archive,
      log,
      planner,
      objects,
      deposits,
      editor,
      membership,
      checks,
      fields,
      batches,
      catalog,
    }),
    sheetChecks: new SheetChecks({ planner, objects, catalog, models }),
    sheetExports: new SheetExports(objects, access, catalog, models),
  };
}
