import { readFile } from 'node:fs/promises';
import { isDeepStrictEqual } from 'node:util';
import { type DescriptiveRecord, readRecord, RECORD_IDS, titleOf } from '@scrinium/metadata';
import {
  type Datastream,
  findDatastream,
  labelFrom,
  parseDatastreamId,
  ScriniumError,
  type StoredObject,
} from '@scrinium/model';
import { type Checksum, checksumText, verifyChecksum } from '../archive/checksum.js';
import { type Loader, STORED_LIMITS } from '../archive/loader.js';
import type { StagedFile } from '../archive/staging.js';
import type { Structure } from '../members/structure.js';
import type { Fixity } from '../preserve/fixity.js';
import type { ObjectView } from './access.js';
import { noDatastream } from './datastream-reads.js';
import type { Draft } from './draft.js';
import type { Change, Editor } from './editor.js';
import { type CheckedDatastream, type DatastreamChecks, STRUCTURE_IDS } from './known-datastreams.js';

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
    private readonly structure: Structure,
    private readonly fixity: Fixity,
  ) {}

  async put(
    change: Change,
    id: string,
    source: DatastreamSource,
    facts: DatastreamFacts,
  ): Promise<{ view: ObjectView; isNew: boolean }> {
    if ('staged' in source && source.checksum) await verifyChecksum(source.staged, source.checksum);
    if ('staged' in source && STRUCTURE_IDS.includes(id))
      return { view: await this.putStructure(change, id, source.staged, facts), isNew: false };
    const checked =
      'url' in source
        ? this.checks.external(id, source.url, source.mimeType)
        : await this.checks.file(
            id,
            source.staged,
            source.filename,
            source.checksum && [checksumText(source.checksum)],
          );
    // The object has these bytes, so the edit would drop them and keep its damaged copy.
    if (
      'staged' in source &&
      (await this.editor.check(change)).object.damaged?.includes(`sha512:${source.staged.digest}`)
    )
      await this.fixity.mendWith(change.caller, change.pid, source.staged);
    let isNew = false;
    const view = await this.editor.edit(change, async (draft) => {
      const old = findDatastream(draft.record, id);
      isNew = !old;
      const before =
        draft.before && RECORD_IDS.includes(id) ? await this.loader.descriptionOrNone(draft.before) : {};
      if (old && isSameRecord(checked, before))
        draft.set({ ...old, label: facts.label ?? old.label, state: facts.state ?? old.state });
      else draft.put({ ...checked.datastream, ...facts });
      // The label follows the public title, but a label that was set by hand survives other edits of the record.
      const describing = RECORD_IDS.find((one) => findDatastream(draft.record, one)?.state === 'Active');
      if (checked.title && describing === id && checked.title !== labelFrom(titleOf(before) ?? ''))
        draft.record.label = checked.title;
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
    return this.editor.edit(change, async (draft) => {
      draft.remove(existing(draft, id).id);
      if (draft.before && RECORD_IDS.includes(id)) {
        // Another record may take over, and the label follows it unless it was set by hand.
        const titleIn = async (object: StoredObject) =>
          labelFrom(titleOf(await this.loader.descriptionOrNone(object)) ?? '');
        if (draft.record.label === (await titleIn(draft.before)))
          draft.record.label =
            (await titleIn({ ...draft.before, record: draft.record })) || draft.record.label;
      }
      return `Removed ${id}`;
    });
  }

  private async putStructure(
    change: Change,
    id: string,
    { file }: StagedFile,
    { label, state }: DatastreamFacts,
  ): Promise<ObjectView> {
    if ((label ?? state) !== undefined)
      throw new ScriniumError('invalid-request', `${id} is generated, and has no label or state.`);
    const bytes = await readFile(file);
    return id === 'RELS-EXT'
      ? this.structure.writeRelsExt(change, bytes)
      : this.structure.writeCollectionOrder(change, bytes);
  }
}

/** A client that sends back the record that it read has written it out in its own way, but changed nothing. */
function isSameRecord({ wasServed, datastream }: CheckedDatastream, before: DescriptiveRecord): boolean {
  const bytes = datastream.content?.source;
  return (
    wasServed === true &&
    Buffer.isBuffer(bytes) &&
    isDeepStrictEqual(readRecord(bytes, STORED_LIMITS).record, before)
  );
}

function existing({ record }: Draft, id: string): Datastream {
  const datastream = findDatastream(record, parseDatastreamId(id));
  if (datastream) return datastream;
  throw noDatastream(record.pid, id);
}
