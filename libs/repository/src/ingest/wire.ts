import type { CoreLayer } from '../core/wire.js';
import type { PlatformLayer } from '../platform/wire.js';
import { BagImports } from './bags/bag-imports.js';
import { Submissions } from './bags/submissions.js';
import { Transfers } from './bags/transfers.js';
import { FoxmlIngests } from './imports/foxml-ingests.js';
import { ImportWriter } from './imports/import-writer.js';
import { Importer } from './imports/importer.js';
import { RowObjects } from './sheets/row-objects.js';
import { RowPlanner } from './sheets/row-plan.js';
import { Rows } from './sheets/rows.js';
import { SheetChecks } from './sheets/sheet-check.js';
import { SheetExports } from './sheets/sheet-exports.js';

export function wireIngest(
  { settings, catalog, staging, uuid }: PlatformLayer,
  { archive, membership, drafter, useCases }: CoreLayer,
) {
  const { models, pids, access, accounts, checks, editor, deposits, uploads } = useCases;
  const { loader } = archive;
  const { limits } = settings;
  const submissions = new Submissions({ models, drafter, deposits, catalog, loader, limits });
  const transfers = new Transfers({ archive, catalog, pids, models, uuid });
  const writer = new ImportWriter({ archive, catalog, pids, accounts, staging });
  const objects = new RowObjects(catalog, access, loader, models);
  const planner = new RowPlanner(objects, models);
  return {
    bagImports: new BagImports(submissions, transfers, staging, limits),
    foxmlIngests: new FoxmlIngests(deposits, checks, uploads, limits),
    importer: new Importer({ catalog, models, checks, root: loader.root, staging, writer }),
    rows: new Rows({ planner, objects, deposits, editor, membership, checks, archive, catalog }),
    sheetChecks: new SheetChecks({ planner, objects, catalog }),
    sheetExports: new SheetExports(objects, access, catalog),
  };
}
