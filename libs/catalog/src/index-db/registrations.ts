// Which objects have a DOI or a Handle, so that each change which bears on one queues its task.
import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import {
  findDatastream,
  hidesMembers,
  isGuard,
  type ObjectRecord,
  PREDICATES,
  publicStateOf,
  type RegistrationType,
  targetsOf,
} from '@scrinium/model';
import type { EntityManager } from 'typeorm';
import type { Database } from '../database.js';
import { eachOf, insert, type Parameters, sql } from '../sql.js';
import { EDITIONS } from './edition-writes.js';
import { RegistrationRow } from './entities.js';
import { START_AFRESH } from './task-store.js';

/** All that an object guards at any depth, and the members of those, which name them as their wholes. */
const DEPENDANTS = `WITH RECURSIVE guarded(pid) AS (
    SELECT subject FROM relation WHERE target = :pid AND guards
    UNION SELECT subject FROM relation, guarded WHERE target = guarded.pid AND guards)
  SELECT pid FROM guarded
  UNION SELECT member FROM member WHERE holder = :pid
  UNION SELECT member FROM member WHERE holder IN (SELECT pid FROM guarded)`;

/** All of an object that can show in the registered descriptions of others, or hide them. */
function exposureOf(record: ObjectRecord): unknown {
  return [
    publicStateOf(record),
    hidesMembers(record),
    record.private,
    record.hold !== undefined,
    findDatastream(record, 'RIGHTS')?.digest,
    record.relations.filter(isGuard).map(({ predicate, object }) => [predicate, object]),
  ];
}

/** A registration's task has the name of its type. */
async function queueWhere(manager: EntityManager, where: string, parameters: Parameters): Promise<void> {
  await sql(
    manager,
    `INSERT INTO task (kind, key, revision, queued, "runAfter", attempts)
      SELECT type, pid, :revision, :queued, '', 0 FROM registration WHERE ${where} ${START_AFRESH}`,
    { ...parameters, revision: randomUUID(), queued: new Date().toISOString() },
  );
}

const hasAny = async (manager: EntityManager): Promise<boolean> =>
  (await sql(manager, 'SELECT 1 FROM registration LIMIT 1')).length > 0;

export async function writeRegistrations(
  manager: EntityManager,
  pid: string,
  record: ObjectRecord | undefined,
): Promise<void> {
  const types = new Set(record?.registrations?.map(({ type }) => type));
  if (types.size === 0) return;
  const rows = [...types].map((type) => ({ pid, type }));
  await insert(manager, 'registration', rows, 'ON CONFLICT DO NOTHING');
  await queueWhere(manager, 'pid = :pid', { pid });
}

/** Call while the index still has the object's members. */
export async function queueDependants(
  manager: EntityManager,
  before: ObjectRecord | undefined,
  record: ObjectRecord | undefined,
): Promise<void> {
  if (!before || !record || isDeepStrictEqual(exposureOf(before), exposureOf(record))) return;
  if (await hasAny(manager)) await queueWhere(manager, `pid IN (${DEPENDANTS})`, { pid: record.pid });
}

/** Call once the index has the object's relations. A link that was removed has left two lines of editions. */
export async function queueEditions(
  manager: EntityManager,
  before: ObjectRecord | undefined,
  record: ObjectRecord,
): Promise<void> {
  const successor = PREDICATES.hasSuccessor;
  const successors = [before, record].flatMap((one) => (one ? targetsOf(one, successor) : []));
  if ((!before && successors.length === 0) || !(await hasAny(manager))) return;
  const pids = JSON.stringify([record.pid, ...successors]);
  await queueWhere(manager, `pid IN (${EDITIONS})`, { pids, successor });
}

/** For objects that have joined or left a list. */
export async function queueMoved(manager: EntityManager, pids: string[]): Promise<void> {
  if (pids.length > 0 && (await hasAny(manager)))
    await queueWhere(manager, `pid IN ${eachOf('pids')}`, { pids: JSON.stringify(pids) });
}

export class RegistrationQueries {
  constructor(private readonly database: Database) {}

  exist(type: RegistrationType): Promise<boolean> {
    return this.database.read.existsBy(RegistrationRow, { type });
  }

  async queueAll(type: RegistrationType): Promise<void> {
    await this.database.write((manager) => queueWhere(manager, 'type = :type', { type }));
  }
}
