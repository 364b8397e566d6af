import type { Descriptions } from './core/objects/descriptions.js';
import type { Derivatives } from './derive/derivatives.js';
import { Jobs } from './core/operations/jobs.js';
import { Fixity } from './preserve/fixity.js';
import { WebhookDispatcher } from './publish/webhook-dispatcher.js';
import { Events } from './publish/events.js';
import { Webhooks } from './publish/webhooks.js';
import type { Access } from './core/access/access.js';
import type { DatastreamReads } from './derive/datastream-reads.js';
import type { DepositDrafter } from './core/objects/deposit-drafts.js';
import type { Deposits } from './core/objects/deposits.js';
import type { Editor } from './core/writes/editor.js';
import type { History } from './core/objects/history.js';
import { ArchivalFiles } from './preserve/exports/archival-files.js';
import { BagExports } from './preserve/exports/bag-exports.js';
import { BagImports } from './ingest/bags/bag-imports.js';
import { PackageContents } from './preserve/exports/contents.js';
import { DisseminationFiles } from './preserve/exports/dissemination-files.js';
import { Submissions } from './ingest/bags/submissions.js';
import { Transfers } from './ingest/bags/transfers.js';
import { Audit } from './preserve/audit.js';
import { FixityChecks } from './core/archive/fixity-checks.js';
import { Oais } from './preserve/oais.js';
import { PreservationRecords } from './preserve/preservation-records.js';
import { Repair } from './preserve/repair.js';
import { Representations } from './preserve/representations.js';
import { Statements } from './preserve/statements.js';
import { Timeline } from './preserve/timeline.js';
import { Sparql } from './discover/sparql/sparql.js';
import type { Parts } from './use-cases.js';

interface Basics {
  access: Access;
  editor: Editor;
  history: History;
  datastreamReads: DatastreamReads;
  descriptions: Descriptions;
  derivatives: Derivatives;
  drafter: DepositDrafter;
  deposits: Deposits;
}

/** The use cases of OAIS information, fixity, packages and messages. */
export function preservationOf(parts: Parts, basics: Basics) {
  const { data, settings, catalog, secrets, archive, staging, log } = parts;
  const { access, editor, history, datastreamReads, descriptions } = basics;
  const { loader } = archive;

  const statements = new Statements(editor, access, datastreamReads);
  const representations = new Representations(access, statements, catalog);
  const oais = new Oais({
    ...parts,
    loader,
    access,
    statements,
    representations,
    timeline: new Timeline(loader, history),
  });
  const preservationRecords = new PreservationRecords(oais, statements, catalog, parts.links);
  const fixity = new FixityChecks(data, archive, catalog, parts.cache);

  const contents = new PackageContents(catalog, access, statements);
  const dissemination = new DisseminationFiles(contents, datastreamReads, descriptions, oais);
  const archival = new ArchivalFiles(archive, catalog, preservationRecords);
  const submissions = new Submissions({ ...parts, ...basics, loader, limits: settings.limits });

  const events = new Events(catalog);
  const dispatcher = new WebhookDispatcher(secrets.webhooks, events, log);
  archive.onChange(() => events.wake());
  return {
    statements,
    representations,
    oais,
    preservationRecords,
    fixityChecks: fixity,
    fixity: new Fixity(access, fixity),
    audit: new Audit(fixity, catalog, settings.audit, log),
    repair: new Repair(data, archive, catalog, fixity),
    bagExports: new BagExports({ ...parts, access, contents, dissemination, archival }),
    bagImports: new BagImports(submissions, new Transfers(parts), staging, settings.limits),
    events,
    dispatcher,
    webhooks: new Webhooks(secrets.webhooks, events, dispatcher),
    jobs: new Jobs(catalog, log),
    sparql: new Sparql(catalog, settings.sparql),
  };
}
