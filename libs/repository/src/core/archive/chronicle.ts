import type { Archived, BatchVersion, IndexEntry } from '@scrinium/catalog';
import {
  type ArchiveEvent,
  batchNamedIn,
  CHANGES_PER_LOG,
  damageIn,
  type EventType,
  isOutage,
  isSystemPid,
  formerIdsIn,
  latestOf,
  type LogEntry,
  type ObjectRecord,
  originKey,
  outcomeOf,
  publicStateOf,
} from '@scrinium/model';
import { digestOf, headOf, type Inventory } from '@scrinium/ocfl';
import { identityOf, nameOf } from '../../platform/ids.js';
import type { Loader } from './loader.js';
import { readLog } from './object-log.js';
import { overheadOf } from './overhead.js';
import { describeVersion } from './versions.js';

const ON_CHANGE_OF_STATE = {
  Active: 'object.published',
  Inactive: 'object.withdrawn',
  Deleted: 'object.deleted',
} as const;

export const eventId = (id: string, what: string | number, time: string): string =>
  digestOf(`${id} ${what} ${time}`, 'sha256').slice(0, 24);

/** Adds to an index entry what the object's log says, and the events and the growth since `known`. */
export async function withHistory(
  loader: Loader,
  inventory: Inventory,
  entry: IndexEntry,
  known?: Archived,
): Promise<IndexEntry> {
  const { id } = inventory;
  const whole = await readLog(loader.root, id);
  const arrival = latestOf(whole, 'arrival');
  // What happened in another repository is its history, but no event here.
  const log = arrival ? whole.slice(whole.indexOf(arrival) + 1) : whole;
  const began = inventory.versions.v1?.created ?? '';
  const indexed = known?.began === began ? known.version : 0;

  const events: ArchiveEvent[] = [];
  for (let version = Math.max(indexed + 1, arrival?.version ?? 1); version <= headOf(inventory); version++) {
    events.push(...(await eventsOfVersion(loader, inventory, entry, version, arrival)));
  }
  if (indexed === 0) events.push(...log.flatMap((line) => eventsOfLogEntry(id, line)));

  const lastCheck = latestOf(log, 'fixity');
  const arrived = arrival?.time ?? began;
  if (entry.kind === 'object' && entry.value) {
    entry.value.stored.damaged = damageIn(lastCheck);
    entry.value.arrived = arrived;
  }
  const origin = (arrival?.origin && originKey(arrival.origin)) ?? null;
  const record = entry.kind === 'object' ? entry.value?.stored.record : undefined;
  const overheads = await overheadOf(loader.root, inventory, indexed, record);
  const batchVersions = batchVersionsOf(inventory, entry, Math.max(indexed, arrival?.version ?? 0));
  return {
    ...entry,
    growth: { id, isWhole: indexed === 0, overheads },
    chronicle: {
      id,
      began,
      version: headOf(inventory),
      origin,
      arrived,
      lastCheck,
      events,
      batchVersions,
      formerIds: formerIdsIn(whole),
    },
  };
}

/** What batches did in the versions after `known`: to an object, or to the members of a list. */
function batchVersionsOf(inventory: Inventory, entry: IndexEntry, known: number): BatchVersion[] {
  const found: BatchVersion[] = [];
  const earlier = ((identityOf(inventory.id)?.log ?? 1) - 1) * CHANGES_PER_LOG;
  for (let version = known + 1; version <= headOf(inventory); version++) {
    const { message = '', user } = inventory.versions[`v${version}`] ?? {};
    const batch = batchNamedIn(message);
    if (batch === undefined || !user) continue;
    const made = { batch, author: user.name, version: earlier + version };
    if (entry.kind === 'object') found.push({ ...made, pid: entry.key, holder: '', joined: false });
    const change = entry.kind === 'members' && entry.value?.find(({ number }) => number === made.version);
    for (const side of ['place', 'remove'] as const)
      for (const pid of change ? change[side] : [])
        found.push({ ...made, pid, holder: entry.key, joined: side === 'place' });
  }
  return found;
}

async function eventsOfVersion(
  loader: Loader,
  inventory: Inventory,
  entry: IndexEntry,
  version: number,
  arrival: LogEntry | undefined,
): Promise<ArchiveEvent[]> {
  const { created, author, message, datastreams } = describeVersion(inventory, version);
  const isFirst = version === (arrival?.version ?? 1);
  const { time, agent } = isFirst && arrival ? arrival : { time: created, agent: author };
  const common = { id: eventId(inventory.id, version, time), time };
  if (entry.kind === 'account' || entry.kind === 'group')
    return [
      {
        ...common,
        type: `${entry.kind}.changed`,
        isPublic: false,
        details: { agent, message, subject: entry.key },
      },
    ];
  const pid = entry.key;
  if (entry.kind === 'members')
    return [{ ...common, type: 'members.changed', pid, isPublic: true, details: { agent, message } }];

  const latest = entry.value?.stored.record;
  if (!latest || isSystemPid(pid)) return [];
  // Only its state is wanted, so an earlier version is read only if that has changed since.
  const record =
    created >= (latest.stateChanged ?? '')
      ? latest
      : await loader.object(inventory, version).then(
          (object) => object.record,
          (error: unknown) => {
            if (isOutage(error)) throw error;
            return undefined;
          },
        );
  const type = typeOf(record, created, isFirst);
  const isEnding = type !== 'object.created' && type !== 'object.changed';
  const isPublic = isEnding
    ? record?.published !== undefined
    : record !== undefined && publicStateOf(record) === 'Active';
  return [{ ...common, type, pid, version, isPublic, details: { agent, message, datastreams } }];
}

function typeOf(record: ObjectRecord | undefined, created: string, isFirst: boolean): EventType {
  if (record?.purged) return 'object.purged';
  if (isFirst) return 'object.created';
  return record?.stateChanged === created ? ON_CHANGE_OF_STATE[publicStateOf(record)] : 'object.changed';
}

/** Of what is no deposited object, only trouble is an event. */
export function eventsOfLogEntry(id: string, line: LogEntry): ArchiveEvent[] {
  const { type, time, agent, version, faults = [] } = line;
  const identity = identityOf(id);
  const pid = identity?.kind === 'object' && !isSystemPid(identity.key) ? identity.key : undefined;
  const outcome = type === 'repair' ? 'repaired' : outcomeOf(line);
  if (type === 'arrival' || type === 'update' || outcome === 'incomplete' || (outcome === 'passed' && !pid))
    return [];
  const details = {
    agent,
    subject: pid ? undefined : nameOf(id),
    message:
      faults
        .map(({ message }) => message)
        .slice(0, 10)
        .join('; ') || undefined,
    datastreams:
      outcome === 'failed' ? [...new Set(faults.flatMap(({ datastreams = [] }) => datastreams))] : undefined,
  };
  return [
    { id: eventId(id, type, time), type: `fixity.${outcome}`, time, pid, version, isPublic: false, details },
  ];
}
