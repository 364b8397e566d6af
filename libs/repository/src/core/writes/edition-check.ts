import {
  type Account,
  because,
  isEnclosure,
  isRegistered,
  PREDICATES,
  registeredAlteredBy,
  ScriniumError,
  targetsOf,
} from '@scrinium/model';
import type { Access } from '../access/access.js';
import { standingOf } from '../access/standing.js';
import type { Draft } from './draft.js';

/** Holds one draft to the rules of editions, whichever route made it. */
export async function checkEditionRules(draft: Draft, caller: Account, access: Access): Promise<void> {
  if (caller.admin) return;
  await demandOriginalsKept(draft, access);
  await demandOwnSuccessors(draft, caller, access);
}

async function demandOriginalsKept(draft: Draft, { find }: Access): Promise<void> {
  const { before, record } = draft;
  const relations = [...record.relations, ...(before?.record.relations ?? [])];
  if (!isRegistered(record) && !relations.some(isEnclosure)) return;
  const pid = registeredAlteredBy(
    before && (await standingOf(before, find)),
    await standingOf(draft.preview(), find),
  );
  if (pid === undefined) return;
  throw new ScriniumError(
    'forbidden',
    `${pid} has a registered identifier, so its original files and its members stay as they are. ` +
      `Make a new edition with POST /api/v1/objects/${pid}/editions, or ask an admin.`,
    because('files-fixed', { pid }),
  );
}

/** Among one owner's objects the relation counts by itself, so an editor of one must not tie it to another. */
async function demandOwnSuccessors(
  { before, record }: Draft,
  caller: Account,
  access: Access,
): Promise<void> {
  if (record.owner === caller.username) return;
  const known = before ? targetsOf(before.record, PREDICATES.hasSuccessor) : [];
  for (const pid of targetsOf(record, PREDICATES.hasSuccessor).filter((one) => !known.includes(one))) {
    const successor = await access.find(pid);
    if (successor?.record.owner === record.owner) (await access.viewOf(caller, successor)).demand('submit');
  }
}
