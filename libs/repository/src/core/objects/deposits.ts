import type { Catalog } from '@scrinium/catalog';
import {
  type Account,
  isCollectionMembership,
  levelOf,
  type ObjectRecord,
  parsePid,
  ScriniumError,
} from '@scrinium/model';
import { digestOf } from '@scrinium/ocfl';
import type { Accounts } from '../accounts/accounts.js';
import type { Archive } from '../archive/archive.js';
import { checksumText, parseChecksum, verifyChecksum } from '../archive/checksum.js';
import { objectId } from '../../platform/ids.js';
import type { Pids } from '../archive/pids.js';
import type { Membership } from '../members/membership.js';
import { type Homes, termsOf } from '../teams/homes.js';
import type { ModelCheck } from '../writes/model-check.js';
import { type Access, demandWriter } from '../access/access.js';
import type { ObjectView } from '../access/object-view.js';
import type { Deposit, DepositDrafter, DepositDrafts } from './deposit-drafts.js';
import type { Draft } from '../writes/draft.js';
import type { Editor } from '../writes/editor.js';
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
  homes: Homes;
  accounts: Accounts;
}

export const requestKeyOf = ({ username }: Account, idempotencyKey: string): string =>
  digestOf(`${username}:${idempotencyKey}`, 'sha256');

/** What a deposit says besides its objects. */
type Placing = Pick<
  Deposit,
  | 'relations'
  | 'triples'
  | 'home'
  | 'agreed'
  | 'accessRequests'
  | 'collections'
  | 'members'
  | 'owner'
  | 'pid'
  | 'namespace'
  | 'isIncremental'
  | 'message'
  | 'idempotencyKey'
>;

/** Makes new objects. A Container, its members and the lists that it joins are one commit. */
export class Deposits {
  constructor(private readonly parts: Parts) {}

  async create(caller: Account, deposit: Deposit): Promise<ObjectView> {
    await verifyChecksums(deposit);
    return this.createFrom(caller, deposit, async () =>
      this.parts.drafter.drafts(caller, {
        ...deposit,
        state: deposit.state ?? (await this.usualState(caller, deposit)),
      }),
    );
  }

  async createFrom(
    caller: Account,
    deposit: Placing,
    makeDrafts: () => Promise<DepositDrafts>,
  ): Promise<ObjectView> {
    demandWriter(caller);
    const { archive, catalog, access } = this.parts;
    const key =
      deposit.idempotencyKey === undefined ? undefined : requestKeyOf(caller, deposit.idempotencyKey);
    return archive.withLock(key ? [key] : [], async () => {
      const drafts = await makeDrafts();
      if (key === undefined) return this.commit(caller, drafts, deposit);

      // Kept in the object itself, so that it is there exactly when the object is.
      const request = { key, fingerprint: fingerprint(drafts, deposit) };
      drafts.main.setRequest(request);
      await archive.catchUp();
      const earlier = (await catalog.objects.findByRequest(key))?.record;
      if (!earlier) return this.commit(caller, drafts, deposit);
      if (earlier.request?.fingerprint === request.fingerprint) return access.view(caller, earlier.pid);
      throw new ScriniumError(
        'idempotency-key-reused',
        `This Idempotency-Key was already used for a different deposit, ${earlier.pid}.`,
        { pid: earlier.pid },
      );
    });
  }

  /** Active, but a draft for whoever may not publish it. */
  async usualState(caller: Account, { home, collections = [] }: Placing): Promise<Deposit['state']> {
    if (home !== undefined)
      return termsOf(await this.parts.homes.open(caller, home)).mayPublish ? 'Active' : 'Inactive';
    if (levelOf(caller) === 'publish') return 'Active';
    // A page is Active, so that it appears with its Book, which hides it until then.
    for (const pid of collections) {
      const holder = await this.parts.editor.check({ caller, pid });
      if (this.parts.membership.containerKindOf(holder.object.record) === 'encloses') return 'Active';
    }
    return 'Inactive';
  }

  private async commit(caller: Account, drafts: DepositDrafts, deposit: Placing): Promise<ObjectView> {
    const { editor, membership, homes, accounts } = this.parts;
    const { main, members, names = [] } = drafts;
    const {
      relations = [],
      collections = [],
      members: existing = [],
      home,
      message,
      isIncremental,
    } = deposit;
    const owner = caller.admin ? deposit.owner : undefined;
    await this.checkEarly(caller, drafts, deposit);
    if (owner !== undefined) await accounts.expectOwner(caller, owner);
    for (const draft of [main, ...members]) {
      draft.identify(await this.pidFor(caller, draft === main ? deposit : {}));
      if (owner !== undefined) draft.setOwner(owner);
    }
    drafts.whenIdentified?.();
    const { pid } = main.record;
    const newMembers = members.map(({ record }) => record.pid);
    const triples = [
      ...relations.map((relation) => ({ subject: pid, ...relation })),
      ...(deposit.triples?.((name) => (name === 'self' ? pid : newMembers[names.indexOf(name)])) ?? []),
    ];
    const related = this.parts.relations.locksForAll(triples);
    const own = {
      pids: [...newMembers, ...(home === undefined ? [] : [home]), ...collections, ...related.pids],
      mayCloseCycle: related.mayCloseCycle,
    };
    const withExisting = async () => ({
      pids: [...own.pids, ...(await membership.locksToJoin(existing, [pid, ...newMembers])).pids],
      mayCloseCycle: true,
    });
    const locks = existing.length > 0 ? withExisting : own;
    return editor.transact({ caller, pid, message, isIncremental }, locks, async (unit) => {
      if (deposit.pid !== undefined) await this.demandFree(caller, pid);
      for (const draft of [main, ...members]) unit.add(draft);
      if (home !== undefined) await homes.moveIn(unit, main, home);
      await homes.agreeIn(main, deposit.agreed);
      if (deposit.accessRequests) main.setAccessRequests(true);
      for (const holder of collections.filter((one) => one !== home))
        await membership.join(unit, await membership.writable(unit, holder), [pid]);
      for (const { subject, ...relation } of triples)
        await this.parts.relations.addIn(unit, subject, relation);
      for (const [holder, records] of listsOf(drafts))
        await membership.join(
          unit,
          holder.record,
          records.map((one) => one.pid),
        );
      if (existing.length > 0) await membership.join(unit, main.record, existing);
      return 'Deposited';
    });
  }

  private async pidFor(caller: Account, { pid, namespace }: Placing): Promise<string> {
    if (pid === undefined) return this.parts.pids.mint(namespace);
    await this.parts.pids.claim(parsePid(pid), caller.admin);
    return pid;
  }

  /** Whoever takes a PID that others' objects wait for would decide their rights, or stand in their lists. */
  private async demandFree(caller: Account, pid: string): Promise<void> {
    const { archive, catalog } = this.parts;
    if (await archive.has(objectId(pid)))
      throw new ScriniumError('conflict', `The PID ${pid} exists or once did, and is never used again.`);
    for (const referrer of caller.admin ? [] : await catalog.relations.referrersOf(pid)) {
      if ((await catalog.objects.find(referrer))?.record.owner !== caller.username)
        throw new ScriniumError(
          'forbidden',
          `Objects of others name ${pid}, so only an admin may give that PID.`,
        );
    }
  }

  /** The usual mistakes, so that a refused deposit uses up no PID. The commit checks it all again. */
  async checkEarly(caller: Account, drafts: DepositDrafts, deposit: Placing): Promise<void> {
    const { editor, modelCheck, membership } = this.parts;
    const { main } = drafts;
    const { relations = [], home, members: existing = [] } = deposit;
    const collections = deposit.collections?.filter((one) => one !== home) ?? [];
    if (home !== undefined) await this.parts.homes.open(caller, home);
    for (const pid of collections)
      membership.containerKindOf((await editor.check({ caller, pid })).object.record);
    if (existing.length > 0) {
      membership.containerKindOf(main.record);
      return;
    }
    const around = {
      collections:
        Number(home !== undefined) + collections.length + relations.filter(isCollectionMembership).length,
      members: modelCheck.counted(listsOf(drafts).get(main) ?? [], 1),
    };
    const label = main.isLabelledByPid ? 'its PID' : main.record.label;
    modelCheck.demand({ ...main.record, label, relations }, around);
    // What joins nothing cannot turn out to be a member of a Container, which needs no fields.
    if (main.record.state === 'Active' && collections.length + relations.length === 0)
      await modelCheck.demandFields(main);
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
  { relations = [], collections = [], members: existing = [], home }: Placing,
): string {
  const [own = [], ...others] = [main, ...members].map(
    ({ record: { label, model, state, datastreams, path } }) => [
      label,
      model,
      state,
      datastreams.map(({ id, digest, filename }) => JSON.stringify([id, digest, filename])).sort(),
      ...(path === undefined ? [] : [path]),
    ],
  );
  const links = [others, relations, collections, existing];
  const parts = [
    ...own,
    ...(links.some((list) => list.length > 0) ? [links] : []),
    ...(home !== undefined || main.record.private ? [{ home, private: main.record.private }] : []),
  ];
  return digestOf(JSON.stringify(parts), 'sha256');
}
