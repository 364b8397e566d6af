import type { Catalog } from '@scrinium/catalog';
import { ARCHIVE_TYPES, EntryNames, fileNameIn, type FileToPack, pack } from '@scrinium/exchange';
import {
  type Caller,
  containerKindOf,
  type Datastream,
  demandSound,
  mapYielding,
  type Page,
  type PageRequest,
  ScriniumError,
} from '@scrinium/model';
import type { Access } from '../../core/access/access.js';
import type { ObjectView } from '../../core/access/object-view.js';
import { remembering } from '../../core/access/standing.js';
import type { Members } from '../../core/members/members.js';
import type { ContentModels } from '../../core/models/content-models.js';
import type { DatastreamReads } from '../../derive/datastream-reads.js';
import { filesOf, type PlacedFile } from '../../derive/placed-files.js';
import { MAX_ZIP_FILES, type Package } from './bag-exports.js';

/** A member at its place in the tree. `files` are those that the caller may read. */
export interface TreeMember {
  pid: string;
  path: string;
  files: { id: string; path: string; size: number }[];
}

/** An object's files and those of its members, under their own paths: as a list, and as a ZIP. */
export class FileTrees {
  constructor(
    private readonly access: Access,
    private readonly catalog: Catalog,
    private readonly members: Members,
    private readonly models: ContentModels,
    private readonly reads: DatastreamReads,
  ) {}

  async list(caller: Caller, pid: string, request: PageRequest): Promise<Page<TreeMember>> {
    const { page } = await this.members.list(caller, pid, request);
    const items = await mapYielding(page.items, (view) => {
      const { record } = view.object;
      const files = filesOf(view).map(({ datastream: { id, size = 0 }, path }) => ({ id, path, size }));
      return { pid: record.pid, path: record.path ?? fileNameIn(record.label), files };
    });
    return { ...page, items };
  }

  /** Unless only its headers are wanted, it first checks what the index can tell, as a failure on the way only breaks the download. */
  async zip(caller: Caller, pid: string, wantsHeadersOnly: boolean): Promise<Package> {
    const root = await this.access.view(caller, pid);
    root.demand('read');
    let count = 0;
    for await (const { view, datastream } of wantsHeadersOnly ? [] : this.filesUnder(root)) {
      demandSound(view.object, datastream);
      if (++count > MAX_ZIP_FILES)
        throw new ScriniumError(
          'too-large',
          `A ZIP is limited to ${MAX_ZIP_FILES} files. Ask for its members one by one.`,
        );
    }
    const name = fileNameIn(root.object.record.label.slice(0, 60).trim() || pid).replaceAll(':', '_');
    return {
      filename: `${name}.zip`,
      mimeType: ARCHIVE_TYPES.zip,
      open: () => pack('zip', this.entries(root)),
    };
  }

  private async *entries(root: ObjectView): AsyncGenerator<FileToPack> {
    const names = new EntryNames();
    const packed = new Set<string>();
    for await (const { view, datastream, path } of this.filesUnder(root)) {
      // Two recordings can share their captions, and two pages a text.
      const key = `${datastream.digest ?? ''} ${path}`;
      if (datastream.path !== undefined && packed.has(key)) continue;
      if (datastream.path !== undefined) packed.add(key);
      yield { path: names.take(path), size: datastream.size ?? 0, chunks: this.chunksOf(view, datastream) };
    }
  }

  /** The file is opened only when the reader has come to it. */
  private async *chunksOf({ object }: ObjectView, datastream: Datastream): AsyncGenerator<Buffer> {
    yield* await this.reads.openSound(object, datastream);
  }

  /** Each object once. A member that holds others is a folder. */
  private async *filesUnder(root: ObjectView): AsyncGenerator<PlacedFile> {
    yield* filesOf(root);
    const seen = new Set([root.object.record.pid]);
    const holders = [{ pid: root.object.record.pid, folder: '' }];
    for (const { pid, folder } of holders) {
      const find = remembering(this.access.find);
      for await (const object of this.catalog.members.each(pid, root.viewer, 'readable')) {
        const { record } = object;
        if (seen.has(record.pid)) continue;
        seen.add(record.pid);
        const view = await this.access.viewOf(root.caller, object, find);
        const holds = containerKindOf(this.models.of(record)) !== undefined;
        const inner = holds ? `${folder}${record.path ?? fileNameIn(record.label)}/` : folder;
        if (holds) holders.push({ pid: record.pid, folder: inner });
        yield* filesOf(view, inner);
      }
    }
  }
}
