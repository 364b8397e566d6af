import { readFile } from 'node:fs/promises';
import { isDeepStrictEqual } from 'node:util';
import { type DescriptiveRecord, readRecord, RECORD_IDS, titleOf } from '@scrinium/metadata';
import {
  type Datastream,
  exactType,
  type FedoraFacts,
  findDatastream,
  labelFrom,
  parseDatastreamId,
  ScriniumError,
  type StoredObject,
  type Triple,
} from '@scrinium/model';
import { type Checksum, checksumText, verifyChecksum } from '../archive/checksum.js';
import { type Loader, STORED_LIMITS } from '../archive/loader.js';
import type { StagedFile } from '../../platform/staging.js';
import type { Structure } from './structure.js';
import type { FixityChecks } from '../archive/fixity-checks.js';
import { noDatastream } from '../access/access.js';
import type { ObjectView } from '../access/object-view.js';
import type { DepositedFile } from './deposit-drafts.js';
import type { Draft } from '../writes/draft.js';
import type { Change, Editor } from '../writes/editor.js';
import { type CheckedDatastream, type DatastreamChecks, STRUCTURE_IDS } from '../writes/known-datastreams.js';
import type { Relations } from './relations.js';

export interface DatastreamFacts extends Partial<Pick<Datastream, 'label' | 'state'>> {
  /** Gives what Fedora 3 says of it, from the datastream as it is just before the change. */
  fedora?: (old: Datastream | undefined) => FedoraFacts;
}

export type DatastreamSource =
  | {
      staged: StagedFile;
      filename?: string | undefined;
      checksum?: Checksum | undefined;
      /** As the client has it. It can only make the type of the bytes more exact. */
      mimeType?: string | undefined;
    }
  | { url: string; mimeType?: string | undefined };

export class DatastreamWrites {
  constructor(
    private readonly editor: Editor,
    private readonly checks: DatastreamChecks,
    private readonly loader: Loader,
    private readonly structure: Structure,
    private readonly fixity: FixityChecks,
    private readonly relations: Relations,
  ) {}

  async put(
    change: Change,
    id: string,
    source: DatastreamSource,
    facts: DatastreamFacts,
  ): Promise<{ view: ObjectView; isNew: boolean }> {
    if ('staged' in source && STRUCTURE_IDS.includes(id))
      return { view: await this.putStructure(change, id, source, facts), isNew: false };
    const checked = await this.checked(change, id, source);
    let isNew = false;
    const view = await this.editor.edit(change, async (draft) => {
      isNew = !findDatastream(draft.record, id);
      await this.putIn(draft, checked, facts);
      return `${isNew ? 'Added' : 'Replaced'} ${id}`;
    });
    return { view, isNew };
  }

  /** Several datastreams and new relations, all or none. */
  async putAll(
    change: Change,
    files: Pick<DepositedFile, 'id' | 'staged'>[],
    triples: Triple[],
  ): Promise<ObjectView> {
    const all: CheckedDatastream[] = [];
    for (const file of files) all.push(await this.checked(change, file.id, file));
    return this.editor.transact(change, this.relations.locksForAll(triples), async (unit) => {
      await this.editor.check(change);
      const draft = await unit.draft(change.pid);
      for (const checked of all) await this.putIn(draft, checked, {});
      for (const { subject, ...relation } of triples) await this.relations.addIn(unit, subject, relation);
      return `Changed ${[...files.map(({ id }) => id), ...(triples.length > 0 ? ['relations'] : [])].join(', ')}`;
    });
  }

  private async checked(change: Change, id: string, source: DatastreamSource): Promise<CheckedDatastream> {
    if ('url' in source) return this.checks.external(id, source.url, source.mimeType);
    const { staged, filename, checksum, mimeType = '' } = source;
    if (checksum) await verifyChecksum(staged, checksum);
    const typed = {
      ...staged,
      type: { ...staged.type, mimeType: exactType(staged.type.mimeType, mimeType) },
    };
    const checked = await this.checks.file(id, typed, filename, checksum && [checksumText(checksum)]);
    // The object has these bytes, so the edit would drop them and keep its damaged copy.
    if ((await this.editor.check(change)).object.damaged?.includes(`sha512:${staged.digest}`))
      await this.fixity.mendWith(change.caller, change.pid, staged);
    return checked;
  }

  private async putIn(draft: Draft, checked: CheckedDatastream, facts: DatastreamFacts): Promise<void> {
    const { record } = draft;
    const { id } = checked.datastream;
    // Fedora's clients expect a new DC to describe the object, which it does not beside JSON-LD.
    if (facts.fedora && id === 'DC' && findDatastream(record, 'JSON-LD')?.state === 'Active')
      throw new ScriniumError(
        'conflict',
        `The DC of ${record.pid} is generated from its JSON-LD. Change that datastream.`,
      );
    const old = findDatastream(record, id);
    const before =
      draft.before && RECORD_IDS.includes(id) ? await this.loader.descriptionOrNone(draft.before) : {};
    if (old && isSameRecord(checked, before))
      draft.set({ ...old, label: facts.label ?? old.label, state: facts.state ?? old.state });
    else draft.put({ ...checked.datastream, ...facts, fedora: facts.fedora?.(old) });
    const describing = RECORD_IDS.find((one) => findDatastream(draft.record, one)?.state === 'Active');
    // To Fedora's clients, a label is a thing apart.
    if (describing !== id || (facts.fedora && record.label !== record.pid)) return;
    draft.describe(titleOf(before), checked.title);
  }

  async describe(change: Change, id: string, { label, state, fedora }: DatastreamFacts): Promise<ObjectView> {
    return this.editor.edit(change, (draft) => {
      const old = existing(draft, id);
      draft.set({
        ...old,
        label: label ?? old.label,
        state: state ?? old.state,
        fedora: fedora?.(old) ?? old.fedora,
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
        const title = await titleIn(draft.before);
        if (draft.record.label === title)
          draft.describe(title, await titleIn({ ...draft.before, record: draft.record }));
      }
      return `Removed ${id}`;
    });
  }

  private async putStructure(
    change: Change,
    id: string,
    { staged, checksum }: Extract<DatastreamSource, { staged: StagedFile }>,
    { label, state }: DatastreamFacts,
  ): Promise<ObjectView> {
    if ((label ?? state) !== undefined)
      throw new ScriniumError('invalid-request', `${id} is generated, and has no label or state.`);
    if (checksum) await verifyChecksum(staged, checksum);
    const bytes = await readFile(staged.file);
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
