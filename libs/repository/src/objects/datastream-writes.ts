import { readRecord, titleOf } from '@scrinium/metadata';
import { type Datastream, findDatastream, labelFrom, parseDatastreamId } from '@scrinium/model';
import { type Checksum, verifyChecksum } from '../archive/checksum.js';
import { type Loader, STORED_LIMITS } from '../archive/loader.js';
import type { StagedFile } from '../archive/staging.js';
import type { ObjectView } from './access.js';
import { noDatastream } from './datastream-reads.js';
import type { Draft } from './draft.js';
import type { Change, Editor } from './editor.js';
import type { CheckedDatastream, DatastreamChecks } from './known-datastreams.js';

export type DatastreamFacts = Partial<Pick<Datastream, 'label' | 'state'>>;

export type DatastreamSource =
  | {
      staged: StagedFile;
      filename?: string | undefined;
      checksum?: Checksum | undefined;
    }
  | { url: string; mimeType?: string | undefined };

export class DatastreamWrites {
  constructor(
    private readonly editor: Editor,
    private readonly checks: DatastreamChecks,
    private readonly loader: Loader,
  ) {}

  async put(
    change: Change,
    id: string,
    source: DatastreamSource,
    facts: DatastreamFacts,
  ): Promise<{ view: ObjectView; isNew: boolean }> {
    const { datastream, title } = await this.check(id, source);
    let isNew = false;
    const view = await this.editor.edit(change, async (draft) => {
      isNew = !findDatastream(draft.record, id);
      draft.put({ ...datastream, ...facts });
      // The label follows a public title, but a label that was set by hand survives other edits of the record.
      const isPublic = findDatastream(draft.record, id)?.state === 'Active';
      if (title && isPublic && title !== (await this.currentTitle(draft))) draft.record.label = title;
      return `${isNew ? 'Added' : 'Replaced'} ${id}`;
    });
    return { view, isNew };
  }

  async describe(change: Change, id: string, { label, state }: DatastreamFacts): Promise<ObjectView> {
    return this.editor.edit(change, (draft) => {
      const old = existing(draft, id);
      draft.set({
        ...old,
        label: label ?? old.label,
        state: state ?? old.state,
      });
      return `Changed the properties of ${id}`;
    });
  }

  async remove(change: Change, id: string): Promise<ObjectView> {
    return this.editor.edit(change, (draft) => {
      draft.remove(existing(draft, id).id);
      return `Removed ${id}`;
    });
  }

  private async check(id: string, source: DatastreamSource): Promise<CheckedDatastream> {
    if ('url' in source) return this.checks.external(id, source.url, source.mimeType);
    if (source.checksum) await verifyChecksum(source.staged, source.checksum);
    return this.checks.file(id, source.staged, source.filename);
  }

  private async currentTitle({ before }: Draft): Promise<string | undefined> {
    const record = before && findDatastream(before.record, 'JSON-LD');
    if (!record) return undefined;
    // A damaged record can be replaced.
    const bytes = await this.loader.datastream(before, record.id, record.digest).catch(() => undefined);
    return bytes && labelFrom(titleOf(readRecord(bytes, STORED_LIMITS).record) ?? '');
  }
}

function existing({ record }: Draft, id: string): Datastream {
  const datastream = findDatastream(record, parseDatastreamId(id));
  if (datastream) return datastream;
  throw noDatastream(record.pid, id);
}
