import type { CoreLayer } from '../core/wire.js';
import type { DeriveLayer } from '../derive/wire.js';
import type { PlatformLayer } from '../platform/wire.js';
import { Audit } from './audit.js';
import { ArchivalFiles } from './exports/archival-files.js';
import { BagExports } from './exports/bag-exports.js';
import { PackageContents } from './exports/contents.js';
import { DisseminationFiles } from './exports/dissemination-files.js';
import { FileTrees } from './exports/file-trees.js';
import { FoxmlExports } from './exports/foxml-exports.js';
import { Fixity } from './fixity.js';
import { Oais } from './oais.js';
import { PreservationRecords } from './preservation-records.js';
import { Repair } from './repair.js';
import { Representations } from './representations.js';
import { Statements } from './statements.js';
import { Timeline } from './timeline.js';

export function wirePreserve(
  { settings, data, catalog, staging, links, uuid, tasks, log }: PlatformLayer,
  { archive, fixityChecks, useCases }: CoreLayer,
  { datastreamReads, fedoraDatastreams }: DeriveLayer,
) {
  const { models, access, editor, history, descriptions } = useCases;
  const { loader } = archive;
  const statements = new Statements(editor, access, datastreamReads);
  const representations = new Representations(access, statements, catalog);
  const timeline = new Timeline(loader, history);
  const oais = new Oais({ catalog, loader, access, statements, timeline, representations, links });
  const preservationRecords = new PreservationRecords(oais, statements, catalog, links);

  const contents = new PackageContents(catalog, access, statements);
  const dissemination = new DisseminationFiles(contents, datastreamReads, descriptions, oais);
  const archival = new ArchivalFiles(archive, catalog, preservationRecords);

  const audit = new Audit(fixityChecks, catalog, settings.audit, tasks, log);
  tasks.handle('audit', {
    lane: 'slow',
    run: (_key, signal) => audit.checkSome(signal),
    findDue: async () => ((await audit.isDue()) ? [''] : []),
    everyMs: audit.everyMs,
  });
  return {
    statements,
    representations,
    oais,
    preservationRecords,
    audit,
    fixity: new Fixity(access, fixityChecks),
    repair: new Repair(data, archive, catalog, fixityChecks),
    bagExports: new BagExports({
      access,
      contents,
      dissemination,
      archival,
      models,
      staging,
      settings,
      links,
      uuid,
    }),
    fileTrees: new FileTrees(access, catalog, useCases.members, models, datastreamReads),
    foxmlExports: new FoxmlExports(fedoraDatastreams, links),
  };
}
