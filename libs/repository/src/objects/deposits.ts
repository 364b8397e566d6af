import type { Catalog } from '@scrinium/catalog';
import { recordWithTitle, serializeRecord, writeRightsXml } from '@scrinium/metadata';
import {
  type Account,
  labelFrom,
  nthId,
  type Rights,
  rulesFromRights,
  ScriniumError,
  Turns,
} from '@scrinium/model';
import { digestOf } from '@scrinium/ocfl';
import type { Archive } from '../archive/archive.js';
import { parseChecksum, verifyChecksum } from '../archive/checksum.js';
import { objectId } from '../archive/ids.js';
import type { Pids } from '../archive/pids.js';
import type { StagedFile } from '../archive/staging.js';
import type { ContentModels } from '../models/content-models.js';
import type { Access, ObjectView } from './access.js';
import { Draft } from './draft.js';
import type { Editor } from './editor.js';
import type { CheckedDatastream, DatastreamChecks } from './known-datastreams.js';

export interface DepositedFile {
  /** Files with the same id become `OCTETS`, `OCTETS.2` and so on. */
  id: string;
  staged: StagedFile;
  filename: string | undefined;
}

export interface Deposit {
  files: DepositedFile[];
  /** One for each OCTETS file, in their order, or none. */
  checksums: string[];
  title?: string | undefined;
  /** The JSON-LD record. */
  metadata?: Buffer | undefined;
  model?: string | undefined;
  state?: 'Active' | 'Inactive' | undefined;
  rights?: Rights | undefined;
  link?: string | undefined;
  message?: string | undefined;
  idempotencyKey?: string | undefined;
}

/** Makes new objects. */
export class Deposits {
  private readonly repeats = new Turns();

  constructor(
    private readonly archive: Archive,
    private readonly catalog: Catalog,
    private readonly pids: Pids,
    private readonly models: ContentModels,
    private readonly checks: DatastreamChecks,
    private readonly editor: Editor,
    private readonly access: Access,
  ) {}

  async create(caller: Account, deposit: Deposit): Promise<ObjectView> {
    await verifyChecksums(deposit);
    const draft = await this.draft(caller, deposit);
    if (deposit.idempotencyKey === undefined) return this.commit(caller, draft, deposit);

    // Kept in the object itself, so that it is there exactly when the object is.
    const request = {
      key: digestOf(`${caller.username}:${deposit.idempotencyKey}`, 'sha256'),
      fingerprint: fingerprint(draft),
    };
    draft.record.request = request;
    return this.repeats.take([request.key], async () => {
      await this.archive.catchUp();
      const earlier = (await this.catalog.objects.findByRequest(request.key))?.record;
      if (!earlier) return this.commit(caller, draft, deposit);
      if (earlier.request?.fingerprint === request.fingerprint) return this.access.view(caller, earlier.pid);
      const message = `This Idempotency-Key was already used for a different deposit, ${earlier.pid}.`;
      throw new ScriniumError('idempotency-key-reused', message);
    });
  }

  /** The whole object but for its PID, so that a refused deposit uses none up. */
  private async draft(caller: Account, deposit: Deposit): Promise<Draft> {
    const parts = await this.datastreams(deposit);
    const record = parts.find(({ datastream }) => datastream.id === 'JSON-LD');
    const filename = deposit.files.find(({ id }) => id === 'OCTETS')?.filename;
    const label = [deposit.title, record?.title, filename, deposit.link]
      .map((text) => labelFrom(text ?? ''))
      .find(Boolean);
    const isDescribed = parts.some(({ datastream }) =>
      ['JSON-LD', 'DC', 'MODS', 'UWMETADATA'].includes(datastream.id),
    );
    if (label && !isDescribed)
      parts.push(this.checks.bytes('JSON-LD', serializeRecord(recordWithTitle(label))));

    const datastreams = parts.map((part) => part.datastream);
    const model =
      deposit.model === undefined ? this.models.choose(datastreams) : this.models.named(deposit.model);
    const { state = 'Active' } = deposit;
    const draft = Draft.first(
      {
        pid: '',
        label: label ?? '',
        model: model.id,
        state,
        owner: caller.username,
      },
      caller.username,
    );
    for (const datastream of datastreams) draft.put(datastream);
    // Where a description has no title, the PID will stand in for it.
    this.editor.checkModel({
      ...draft.record,
      label: label ?? (isDescribed ? 'PID' : ''),
    });
    return draft;
  }

  private async datastreams({ files, metadata, rights, link }: Deposit): Promise<CheckedDatastream[]> {
    const parts: CheckedDatastream[] = [];
    const counts = new Map<string, number>();
    for (const { id, staged, filename } of files) {
      const position = (counts.get(id) ?? 0) + 1;
      counts.set(id, position);
      parts.push(
        await this.checks.file(this.checks.isSingle(id) ? id : nthId(id, position), staged, filename),
      );
    }
    if (metadata) parts.push(this.checks.bytes('JSON-LD', metadata));
    if (link !== undefined) parts.push(this.checks.bytes('LINK', Buffer.from(link.trim())));
    if (rights?.access === 'restricted') {
      parts.push(this.checks.bytes('RIGHTS', Buffer.from(writeRightsXml(rulesFromRights(rights)))));
    }
    // Open rights make no datastream, but must not be contradicted by one.
    const ids = new Set<string>(rights?.access === 'open' ? ['RIGHTS'] : []);
    for (const { id } of parts.map((part) => part.datastream)) {
      if (ids.has(id))
        throw new ScriniumError('invalid-request', `The request gives the datastream ${id} twice.`);
      ids.add(id);
    }
    return parts;
  }

  private async commit(caller: Account, draft: Draft, { message }: Deposit): Promise<ObjectView> {
    const pid = await this.pids.mint();
    draft.record.pid = pid;
    if (draft.record.state === 'Active') draft.record.label ||= pid;
    return this.archive.holding([objectId(pid)], async () => {
      await this.archive.commit([draft.toVersion(message ?? 'Deposited')]);
      return this.access.viewAfterWrite(caller, pid);
    });
  }
}

async function verifyChecksums({ files, checksums }: Deposit): Promise<void> {
  const octets = files.filter(({ id }) => id === 'OCTETS');
  if (checksums.length > 0 && checksums.length !== octets.length) {
    const message = `Give one checksum for each file: there are ${checksums.length} for ${octets.length}.`;
    throw new ScriniumError('invalid-request', message);
  }
  for (const [at, { staged }] of octets.entries()) {
    const checksum = checksums[at];
    if (checksum !== undefined) await verifyChecksum(staged, parseChecksum(checksum));
  }
}

function fingerprint({ record: { label, model, state, datastreams } }: Draft): string {
  const files = datastreams.map(({ id, digest, filename }) => JSON.stringify([id, digest, filename])).sort();
  return digestOf(JSON.stringify([label, model, state, files]), 'sha256');
}
