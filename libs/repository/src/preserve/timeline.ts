import { codeOf, latestOf, type LogEntry, type Origin, outcomeOf } from '@scrinium/model';
import { eventId } from '../core/archive/chronicle.js';
import { objectId } from '../platform/ids.js';
import type { Loader } from '../core/archive/loader.js';
import { readLog } from '../core/archive/object-log.js';
import { describeVersions, type Version } from '../core/archive/versions.js';
import type { ObjectView } from '../core/access/object-view.js';
import type { History } from '../core/objects/history.js';
import type { TimelineEvent } from './oais-schemas.js';

const OUTCOMES = { passed: 'success', failed: 'failure', incomplete: 'incomplete' } as const;
const TYPES = {
  arrival: 'transfer',
  update: 'transfer',
  fixity: 'fixity check',
  repair: 'recovery',
} as const;

/** An object's versions and its log, as one story. */
export class Timeline {
  constructor(
    private readonly loader: Loader,
    private readonly history: History,
  ) {}

  /** Others get no more of its history than the object itself shows, and its last check. */
  async of(view: ObjectView): Promise<{ origin?: Origin | undefined; events: TimelineEvent[] }> {
    const id = objectId(view.object.record.pid);
    const log = await readLog(this.loader.root, id);
    const mayInspect = view.may('inspect');
    const lines = mayInspect ? log : log.filter((line) => line === latestOf(log, 'fixity'));
    const versions = (mayInspect ? await this.versions(view) : undefined) ?? firstAndLast(view);
    const events = [
      ...versions.map((version) => ofVersion(id, version)),
      ...lines.map((line) => ofLogEntry(id, line, mayInspect)),
    ].sort((a, b) => Date.parse(a.time) - Date.parse(b.time));
    return { origin: mayInspect ? latestOf(log, 'arrival')?.origin : undefined, events };
  }

  /** When its inventory is damaged, the rest of the story matters most. */
  private async versions(view: ObjectView): Promise<Version[] | undefined> {
    return this.history.inventoryOf(view).then(describeVersions, (error: unknown) => {
      if (codeOf(error) === 'damaged') return undefined;
      throw error;
    });
  }
}

function firstAndLast({ object: { record, version } }: ObjectView): Version[] {
  const first = {
    version: 1,
    created: record.created,
    author: record.createdBy,
    message: '',
    datastreams: [],
  };
  return version > 1
    ? [first, { ...first, version, created: record.lastModified, author: record.lastModifiedBy }]
    : [first];
}

function ofVersion(id: string, { version, created, author, message, datastreams }: Version): TimelineEvent {
  return {
    id: eventId(id, version, created),
    type: version === 1 ? 'ingestion' : 'modification',
    time: created,
    agent: author,
    version,
    detail: message || undefined,
    outcome: 'success',
    datastreams: datastreams.length > 0 ? datastreams : undefined,
  };
}

function ofLogEntry(id: string, line: LogEntry, inDetail: boolean): TimelineEvent {
  const { type, time, agent, origin, faults = [], unchecked = [], mended = [] } = line;
  const event = {
    id: eventId(id, type, time),
    type: TYPES[type],
    time,
    outcome: OUTCOMES[outcomeOf(line)],
  } as const;
  if (!inDetail) return event;
  const notes = [
    ...[...faults, ...unchecked].map(({ code, message }) => `${code} ${message}`),
    ...mended.map((path) => `Mended ${path}`),
  ];
  return {
    ...event,
    agent,
    detail:
      origin &&
      `${type === 'update' ? 'Came again' : 'Came'} as ${origin.id} from the ${origin.kind} ${origin.name}`.trim(),
    notes: notes.length > 0 ? notes : undefined,
    datastreams:
      faults.length > 0 ? [...new Set(faults.flatMap(({ datastreams = [] }) => datastreams))] : undefined,
  };
}
