import type { Descriptions } from './describe/descriptions.js';
import type { Derivatives } from './disseminate/derivatives.js';
import { Jobs } from './jobs.js';
import { Courier } from './messages/courier.js';
import { Events } from './messages/events.js';
import { Webhooks } from './messages/webhooks.js';
import type { Access } from './objects/access.js';
import type { DatastreamReads } from './objects/datastream-reads.js';
import type { DepositDrafter } from './objects/deposit-drafts.js';
import type { Deposits } from './objects/deposits.js';
import type { Editor } from './objects/editor.js';
import type { History } from './objects/history.js';
import { ArchivalFiles } from './packages/archival-files.js';
import { BagExports } from './packages/bag-exports.js';
import { BagImports } from './packages/bag-imports.js';
import { PackageContents } from './packages/contents.js';
import { DisseminationFiles } from './packages/dissemination-files.js';
import { Submissions } from './packages/submissions.js';
import { Transfers } from './packages/transfers.js';
import { Audit } from './preserve/audit.js';
import { Fixity } from './preserve/fixity.js';
import { Oais } from './preserve/oais.js';
import { PreservationRecords } from './preserve/preservation-records.js';
import { Repair } from './preserve/repair.js';
import { Representations } from './preserve/representations.js';
import { Statements } from './preserve/statements.js';
import { Timeline } from './preserve/timeline.js';
import { Sparql } from './sparql/sparql.js';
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
  const { access, editor, history, datastreamReads, descriptions, derivatives } = basics;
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
  const fixity = new Fixity(data, archive, catalog, access, derivatives);

  const contents = new PackageContents(catalog, access, statements);
  const dissemination = new DisseminationFiles(contents, datastreamReads, descriptions, oais);
  const archival = new ArchivalFiles(archive, catalog, preservationRecords);
  const submissions = new Submissions({ ...parts, ...basics, loader, limits: settings.limits });

  const events = new Events(catalog);
  const courier = new Courier(secrets.webhooks, events, log);
  archive.onChange(() => events.wake());
  return {
    statements,
    representations,
    oais,
    preservationRecords,
    fixity,
    audit: new Audit(fixity, catalog, settings.audit, log),
    repair: new Repair(data, archive, catalog, fixity),
    bagExports: new BagExports({ ...parts, access, contents, dissemination, archival }),
    bagImports: new BagImports(submissions, new Transfers(parts), staging, settings.limits),
    events,
    courier,
    webhooks: new Webhooks(secrets.webhooks, events, courier),
    jobs: new Jobs(catalog, log),
    sparql: new Sparql(catalog, settings.sparql),
  };
}
