import type { Catalog } from '@scrinium/catalog';
import { type Account, isCollectionMembership, ScriniumError } from '@scrinium/model';
import { digestOf } from '@scrinium/ocfl';
import type { Archive } from '../archive/archive.js';
import { parseChecksum, verifyChecksum } from '../archive/checksum.js';
import type { Pids } from '../archive/pids.js';
import type { Membership } from '../members/membership.js';
import type { ModelCheck } from '../models/model-check.js';
import type { Access, ObjectView } from './access.js';
import { type Deposit, type DepositDrafter, type DepositDrafts, PID_AS_LABEL } from './deposit-drafts.js';
import type { Editor } from './editor.js';
import type { Relations } from './relations.js';

interface Parts {
  archive: Archive;
  catalog: Catalog;
  pids: Pids;
  drafter: DepositDrafter;
  modelCheck: ModelCheck;
  editor: Editor;
  access: Access;
  relations: Relations;
  membership: Membership;
}

/** Makes new objects. A Container, its members and the lists that it joins are one commit. */
export class Deposits {
  constructor(private readonly parts: Parts) {}

  async create(caller: Account, deposit: Deposit): Promise<ObjectView> {
    const { archive, catalog, drafter, access } = this.parts;
    await verifyChecksums(deposit);
    const key =
      deposit.idempotencyKey === undefined
        ? undefined
        : digestOf(`${caller.username}:${deposit.idempotencyKey}`, 'sha256');
    return archive.holding(key ? [key] : [], async () => {
      const drafts = await drafter.drafts(caller, deposit);
      if (key === undefined) return this.commit(caller, drafts, deposit);

      // Kept in the object itself, so that it is there exactly when the object is.
      const request = { key, fingerprint: fingerprint(drafts, deposit) };
      drafts.main.record.request = request;
      await archive.catchUp();
      const earlier = (await catalog.objects.findByRequest(key))?.record;
      if (!earlier) return this.commit(caller, drafts, deposit);
      if (earlier.request?.fingerprint === request.fingerprint) return access.view(caller, earlier.pid);
      throw new ScriniumError(
        'idempotency-key-reused',
        `This Idempotency-Key was already used for a different deposit, ${earlier.pid}.`,
      );
    });
  }

  private async commit(caller: Account, drafts: DepositDrafts, deposit: Deposit): Promise<ObjectView> {
    const { pids, editor, membership } = this.parts;
    const { main, members } = drafts;
    const { relations = [], collections = [], members: existing = [], message } = deposit;
    await this.checkEarly(caller, drafts, deposit);
    for (const { record } of [main, ...members]) {
      record.pid = await pids.mint();
      if (record.label === PID_AS_LABEL) record.label = record.pid;
    }
    const { pid } = main.record;
    const newMembers = members.map(({ record }) => record.pid);
    const related = this.parts.relations.reachOf(pid, relations).pids;
    const reach = {
      pids: [...newMembers, ...collections, ...existing, ...related],
      mayCloseCycle: existing.length + related.length > 0,
    };
    return editor.transact({ caller, pid, message }, reach, async (transaction) => {
      for (const draft of [main, ...members]) transaction.add(draft);
      for (const holder of collections)
        await membership.join(transaction, await membership.writable(transaction, holder), [pid]);
      for (const relation of relations) await this.parts.relations.addIn(transaction, pid, relation);
      if (newMembers.length + existing.length > 0)
        await membership.join(transaction, main.record, [...newMembers, ...existing]);
      return 'Deposited';
    });
  }

  /** The usual mistakes, so that a refused deposit uses up no PID. The transaction checks it all again. */
  private async checkEarly(
    caller: Account,
    { main, members }: DepositDrafts,
    deposit: Deposit,
  ): Promise<void> {
    const { editor, modelCheck, membership } = this.parts;
    const { relations = [], collections = [], members: existing = [] } = deposit;
    for (const pid of collections) membership.holdingOf((await editor.check({ caller, pid })).object.record);
    if (existing.length > 0) {
      membership.holdingOf(main.record);
      return;
    }
    const around = {
      collections: collections.length + relations.filter(isCollectionMembership).length,
      members: modelCheck.counted(
        members.map(({ record }) => record),
        1,
      ),
    };
    modelCheck.demand({ ...main.record, relations }, around);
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

/** Stored in objects, so the same deposit must always give the same one. */
function fingerprint(
  { main, members }: DepositDrafts,
  { relations = [], collections = [], members: existing = [] }: Deposit,
): string {
  const [own = [], ...others] = [main, ...members].map(({ record: { label, model, state, datastreams } }) => [
    label === PID_AS_LABEL ? '' : label,
    model,
    state,
    datastreams.map(({ id, digest, filename }) => JSON.stringify([id, digest, filename])).sort(),
  ]);
  const links = [others, relations, collections, existing];
  return digestOf(JSON.stringify(links.some((list) => list.length > 0) ? [...own, links] : own), 'sha256');
}
