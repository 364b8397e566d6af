import type { ArchiveEvent, EventType, Visibility } from '@scrinium/model';
import type { Database } from '../database.js';
import { sql } from '../sql.js';
import { lastNumber } from './chronicle-writes.js';
import { PolicySql } from './visibility.js';

export interface EventFilter {
  after: number;
  types?: EventType[] | undefined;
  pid?: string | undefined;
}

export interface NumberedEvent {
  seq: number;
  event: ArchiveEvent;
  /** Of the object, today. */
  owner: string | null;
}

/** Harvesters are told of these too. */
const ENDINGS: EventType[] = ['object.withdrawn', 'object.deleted', 'object.purged'];

export class EventQueries {
  constructor(private readonly database: Database) {}

  async list(
    filter: EventFilter,
    upTo: number,
    limit: number,
    visibility: Visibility,
  ): Promise<NumberedEvent[]> {
    const rows = await this.query<{ seq: number; stored: string; owner: string | null }>(
      'e.seq, e.stored, o.owner',
      filter,
      visibility,
      `AND e.seq <= ${upTo} ORDER BY e.seq LIMIT ${limit}`,
    );
    return rows.map(({ stored, ...row }) => ({ ...row, event: JSON.parse(stored) as ArchiveEvent }));
  }

  async count(filter: EventFilter, visibility: Visibility): Promise<number> {
    return (await this.query<{ total: number }>('COUNT(*) AS total', filter, visibility))[0]?.total ?? 0;
  }

  async last(): Promise<number> {
    return lastNumber(this.database.read);
  }

  private query<Row>(columns: string, { after, types, pid }: EventFilter, visibility: Visibility, rest = '') {
    const policy = new PolicySql(visibility);
    const conditions = [
      `e.seq > ${after}`,
      types && 'e.type IN (:...types)',
      pid !== undefined && 'e.pid = :pid',
      !visibility.everything &&
        `(o.owner = :viewer OR (e."isPublic" AND
          ((o.listed AND ${policy.sees('o')}) OR (o.harvest = 'deleted' AND e.type IN (:...endings)))))`,
    ];
    return sql<Row>(
      this.database.read,
      `SELECT ${columns} FROM event e LEFT JOIN object o ON o.pid = e.pid WHERE ${conditions.filter(Boolean).join(' AND ')} ${rest}`,
      { ...policy.parameters, types, pid, endings: ENDINGS },
    );
  }
}
