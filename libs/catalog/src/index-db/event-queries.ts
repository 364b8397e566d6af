import type { ArchiveEvent, EventType, Viewer } from '@scrinium/model';
import type { Database } from '../database.js';
import { lastNumber } from './chronicle-writes.js';
import { PolicySql } from './policy-sql.js';

export interface EventFilter {
  after: number;
  types?: EventType[] | undefined;
  pid?: string | undefined;
}

export interface NumberedEvent {
  seq: number;
  event: ArchiveEvent;
  /** Whether the viewer may read the object's history today. */
  mayInspect: boolean;
}

/** Harvesters are told of these too. */
const ENDINGS: EventType[] = ['object.withdrawn', 'object.deleted', 'object.purged'];

export class EventQueries {
  constructor(private readonly database: Database) {}

  async list(filter: EventFilter, upTo: number, limit: number, viewer: Viewer): Promise<NumberedEvent[]> {
    const rows = await this.query<{ seq: number; stored: string; mayInspect: boolean | number | null }>(
      `e.seq, e.stored, ${new PolicySql(viewer).may('inspect', 'o')} AS "mayInspect"`,
      filter,
      viewer,
      `AND e.seq <= ${upTo} ORDER BY e.seq LIMIT ${limit}`,
    );
    return rows.map(({ seq, stored, mayInspect }) => ({
      seq,
      mayInspect: Boolean(mayInspect),
      event: JSON.parse(stored) as ArchiveEvent,
    }));
  }

  async count(filter: EventFilter, viewer: Viewer): Promise<number> {
    return (await this.query<{ total: number }>('COUNT(*) AS total', filter, viewer))[0]?.total ?? 0;
  }

  async last(): Promise<number> {
    return lastNumber(this.database.read);
  }

  private query<Row>(columns: string, { after, types, pid }: EventFilter, viewer: Viewer, rest = '') {
    const policy = new PolicySql(viewer);
    const conditions = [
      `e.seq > ${after}`,
      types && 'e.type IN (:...types)',
      pid !== undefined && 'e.pid = :pid',
      !policy.isAdmin &&
        `(${policy.may('inspect', 'o')} OR (e."isPublic" AND
          ((o.listed AND ${policy.may('see', 'o')}) OR (o.harvest = 'deleted' AND e.type IN (:...endings)))))`,
    ];
    return this.database.longReads.run<Row>(
      `SELECT ${columns} FROM event e LEFT JOIN object o ON o.pid = e.pid WHERE ${conditions.filter(Boolean).join(' AND ')} ${rest}`,
      { ...policy.parameters, types, pid, endings: ENDINGS },
    );
  }
}
