import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import {
  ARCHIVE_TYPES,
  type ArchiveFormat,
  type FileToBag,
  pack,
  SPOOL_MEMORY_BYTES,
  textFile,
  writeBag,
} from '@scrinium/exchange';
import {
  type Caller,
  containersOf,
  demandSound,
  failedFixity,
  hidesMembers,
  isConcealed,
  ScriniumError,
} from '@scrinium/model';
import type { Staging } from '../../platform/staging.js';
import type { Links } from '../../platform/links.js';
import type { ContentModels } from '../../core/models/content-models.js';
import type { Access } from '../../core/access/access.js';
import type { ObjectView } from '../../core/access/object-view.js';
import { VERSION } from '../../platform/package-root.js';
import type { Settings } from '../../platform/settings.js';
import { type ArchivalFiles, PACKAGE_FILE, type PackageDescription } from './archival-files.js';
import { folderOf, type PackageContents, type PackageKind } from './contents.js';
import { type DisseminationFiles, jsonFile } from './dissemination-files.js';

interface Parts {
  access: Access;
  contents: PackageContents;
  dissemination: DisseminationFiles;
  archival: ArchivalFiles;
  models: ContentModels;
  staging: Staging;
  settings: Settings;
  links: Links;
  uuid: string;
}

export interface Package {
  filename: string;
  mimeType: string;
  open(): Readable;
}

/** A ZIP ends in a list of its files, which is held in memory. */
export const MAX_ZIP_FILES = 100_000;
/** An upper estimate of a manifest's line: a digest and a path. */
const MANIFEST_LINE_BYTES = 1024;

/** Objects as bags. */
export class BagExports {
  constructor(private readonly parts: Parts) {}

  /** Checks all that the index can tell first, so that a faulty package gets an error and not a broken download. */
  async export(caller: Caller, pid: string, kind: PackageKind, format: ArchiveFormat): Promise<Package> {
    const { access, contents, settings, links, staging } = this.parts;
    const root = await access.view(caller, pid, { evenDeleted: kind === 'archival' });
    if (kind === 'archival') root.demand('inspect');
    const pids: string[] = [];
    let files = 0;
    for await (const view of contents.walk(root, kind)) {
      const { object, datastreams } = view;
      for (const datastream of kind === 'archival' && !view.may('inspect') ? [] : datastreams)
        demandSound(object, datastream);
      if (kind === 'archival' && view.may('inspect') && object.damaged)
        throw failedFixity(object.record.pid, 'an earlier version');
      pids.push(object.record.pid);
      files += datastreams.length + (kind === 'archival' ? 4 + 2 * object.version : 3);
    }
    if (format === 'zip' && files > MAX_ZIP_FILES)
      throw new ScriniumError(
        'too-large',
        `A ZIP is limited to ${MAX_ZIP_FILES} files, and this has about ${files}. Ask for format=tar.`,
      );
    const manifestBytes = files * MANIFEST_LINE_BYTES;
    if (manifestBytes > SPOOL_MEMORY_BYTES) await staging.checkRoom(manifestBytes);

    const name = `${folderOf(pid).slice('data/'.length)}${kind === 'archival' ? '-archival' : ''}`;
    const info: [string, string][] = [
      ['Source-Organization', settings.name],
      ['External-Identifier', links.persistent(pid)],
      ['External-Description', root.object.record.label || pid],
      ['Bag-Software-Agent', `Scrinium ${VERSION}`],
      ['Package-Type', kind],
    ];
    const open = () =>
      pack(
        format,
        writeBag({ name, info, files: this.files(caller, pids, kind) }, join(staging.folder, randomUUID())),
      );
    return { filename: `${name}.${format}`, mimeType: ARCHIVE_TYPES[format], open };
  }

  /** Each object is looked at again when its turn comes, as its rights may have changed. */
  private async *files(caller: Caller, pids: string[], kind: PackageKind): AsyncGenerator<FileToBag> {
    const { contents, dissemination, archival, models, settings, links, uuid } = this.parts;
    const withheld: string[] = [];
    const objects: PackageDescription['objects'] = [];
    const used = new Set<string>();
    for (const pid of pids) {
      const withhold = (reason: string) => void withheld.push(`${pid}\t${reason}\n`);
      const view = await contents.viewOf(caller, pid);
      if (!view || (kind === 'dissemination' && view.object.record.state === 'Deleted'))
        withhold('It was withdrawn meanwhile.');
      else if (kind === 'dissemination') yield* dissemination.of(view, withhold);
      else if (!view.may('inspect'))
        withhold('Only its owner, its editors and admins may have its archival package.');
      else {
        yield* archival.of(view);
        objects.push({ pid, hiddenBy: hidersOf(view) });
        for (const id of models.of(view.object.record).lineage) used.add(id);
      }
    }
    yield textFile('withheld.txt', withheld.join(''));
    if (kind === 'dissemination') return;
    for (const id of used) yield textFile(`data/models/${id}.yaml`, models.files.get(id)?.bytes ?? '');
    const description: PackageDescription = {
      format: 1,
      repository: { uuid, name: settings.name, url: links.base },
      objects,
    };
    yield jsonFile(PACKAGE_FILE, description);
  }
}

function hidersOf(view: ObjectView): string[] | undefined {
  const pids = containersOf(view).flatMap(({ record }) =>
    hidesMembers(record) || isConcealed(record) ? record.pid : [],
  );
  return pids.length > 0 ? pids : undefined;
}
