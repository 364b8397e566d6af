import type { Catalog } from '@scrinium/catalog';
import { type Account, isCollectionMembership, type ObjectRecord, ScriniumError } from '@scrinium/model';
import { digestOf } from '@scrinium/ocfl';
import type { Archive } from '../archive/archive.js';
import { checksumText, parseChecksum, verifyChecksum } from '../archive/checksum.js';
import type { Pids } from '../archive/pids.js';
import type { Membership } from '../members/membership.js';
import type { ModelCheck } from '../models/model-check.js';
import type { Access, ObjectView } from './access.js';
import { type Deposit, type DepositDrafter, type DepositDrafts, PID_AS_LABEL } from './deposit-drafts.js';
import type { Draft } from './draft.js';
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

export const requestKeyOf = ({ username }: Account, idempotencyKey: string): string =>
  digestOf(`${username}:${idempotencyKey}`, 'sha256');

/** What a deposit says besides its objects. */
type Placing = Pick<Deposit, 'relations' | 'collections' | 'members' | 'message' | 'idempotencyKey'>;

/** Makes new objects. A Container, its members and the lists that it joins are one commit. */
export class Deposits {
  constructor(private readonly parts: Parts) {}

  async create(caller: Account, deposit: Deposit): Promise<ObjectView> {
    await verifyChecksums(deposit);
    return this.createFrom(caller, deposit, () => this.parts.drafter.drafts(caller, deposit));
  }

  async createFrom(
    caller: Account,
    deposit: Placing,
    makeDrafts: () => Promise<DepositDrafts>,
  ): Promise<ObjectView> {
    const { archive, catalog, access } = this.parts;
    const key =
      deposit.idempotencyKey === undefined ? undefined : requestKeyOf(caller, deposit.idempotencyKey);
    return archive.holding(key ? [key] : [], async () => {
      const drafts = await makeDrafts();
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

  private async commit(caller: Account, drafts: DepositDrafts, deposit: Placing): Promise<ObjectView> {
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
      for (const [holder, records] of listsOf(drafts))
        await membership.join(
          transaction,
          holder.record,
          records.map((one) => one.pid),
        );
      if (existing.length > 0) await membership.join(transaction, main.record, existing);
      return 'Deposited';
    });
  }

  /** The usual mistakes, so that a refused deposit uses up no PID. The transaction checks it all again. */
  private async checkEarly(caller: Account, drafts: DepositDrafts, deposit: Placing): Promise<void> {
    const { editor, modelCheck, membership } = this.parts;
    const { main } = drafts;
    const { relations = [], collections = [], members: existing = [] } = deposit;
    for (const pid of collections) membership.holdingOf((await editor.check({ caller, pid })).object.record);
    if (existing.length > 0) {
      membership.holdingOf(main.record);
      return;
    }
    const around = {
      collections: collections.length + relations.filter(isCollectionMembership).length,
      members: modelCheck.counted(listsOf(drafts).get(main) ?? [], 1),
    };
    modelCheck.demand({ ...main.record, relations }, around);
  }
}

/** The new members of each holder, in order. */
function listsOf({ main, members, holders }: DepositDrafts): Map<Draft, ObjectRecord[]> {
  const lists = new Map<Draft, ObjectRecord[]>();
  for (const member of members) {
    const holder = holders?.get(member) ?? main;
    if (!lists.get(holder)?.push(member.record)) lists.set(holder, [member.record]);
  }
  return lists;
}

/** Also notes them with their files. */
async function verifyChecksums({ files, checksums }: Deposit): Promise<void> {
  const octets = files.filter(({ id }) => id === 'OCTETS');
  if (checksums.length > 0 && checksums.length !== octets.length) {
    const message = `Give one checksum for each file: there are ${checksums.length} for ${octets.length}.`;
    throw new ScriniumError('invalid-request', message);
  }
  for (const [at, file] of octets.slice(0, checksums.length).entries()) {
    const checksum = parseChecksum(checksums[at] ?? '');
    await verifyChecksum(file.staged, checksum);
    file.checksums = [checksumText(checksum)];
  }
}

/** Stored in objects, so the same deposit must always give the same one. */
function fingerprint(
  { main, members }: DepositDrafts,
  { relations = [], collections = [], members: existing = [] }: Placing,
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
