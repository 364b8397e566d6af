import {
  actionToRead,
  decodeCursor,
  isContentFile,
  type ObjectRecord,
  type Page,
  pageOf,
  type PageRequest,
  type Viewer,
} from '@scrinium/model';
import type { EntityManager } from 'typeorm';
import { z } from 'zod';
import type { Database } from '../database.js';
import { type Parameters, STOP_POINT } from '../sql.js';
import { InterpretationRow } from './preservation-entities.js';
import { PolicySql } from './policy-sql.js';

export interface Format {
  mimeType: string;
  pronom: string | null;
  count: number;
  bytes: number;
  /** How many are interpreted using nothing. */
  unexplained: number;
}

export interface Holding extends Pick<Format, 'mimeType' | 'pronom'> {
  pid: string;
  datastream: string;
  size: number;
}

export interface HoldingQuery extends PageRequest {
  mimeType?: string | undefined;
  /** Whether it has a PRONOM id. */
  identified?: boolean | undefined;
}

export function holdingRowsOf({ pid, datastreams }: ObjectRecord): object[] {
  return datastreams.filter(isContentFile).map((datastream) => {
    const { id, mimeType, pronom = '', size = 0 } = datastream;
    return { pid, id, mimeType, pronom, size, isPrivate: actionToRead(datastream) === 'inspect' };
  });
}

export async function writeInterpretations(
  manager: EntityManager,
  { pid, statements = [] }: ObjectRecord,
): Promise<void> {
  for (const { datastream: id, interpretedUsing: target, private: isPrivate = false } of statements) {
    if (id && target)
      await manager.upsert(InterpretationRow, { pid, id, target, isPrivate }, ['pid', 'id', 'target']);
  }
}

/** The files that the caller may read, by their formats. */
export class HoldingQueries {
  constructor(private readonly database: Database) {}

  async formats(viewer: Viewer): Promise<Format[]> {
    const { from, unexplained, run } = this.parts(viewer);
    return run<Format>(
      `SELECT h."mimeType", NULLIF(h.pronom, '') AS pronom, COUNT(*) AS count, SUM(h.size) AS bytes,
        COUNT(*) FILTER (WHERE ${unexplained}) AS unexplained
        ${from} GROUP BY h."mimeType", h.pronom ORDER BY bytes DESC, h."mimeType", h.pronom`,
    );
  }

  async unexplained(
    { limit, cursor, mimeType, identified }: HoldingQuery,
    viewer: Viewer,
  ): Promise<Page<Holding>> {
    const { from, unexplained, run } = this.parts(viewer);
    const chosen = [
      from,
      unexplained,
      mimeType !== undefined && 'h."mimeType" = :mimeType',
      identified !== undefined && `h.pronom ${identified ? '<>' : '='} ''`,
    ]
      .filter(Boolean)
      .join(' AND ');
    const [pid = '', id = ''] =
      cursor === undefined ? [] : decodeCursor(cursor, z.tuple([z.string(), z.string()]));
    const [counted] = await run<{ total: number }>(`SELECT COUNT(*) AS total ${chosen}`, { mimeType });
    const rows = await run<Holding>(
      `SELECT h.pid, h.id AS datastream, h."mimeType", NULLIF(h.pronom, '') AS pronom, h.size
        ${chosen} AND (h.pid, h.id) > (:pid, :id) ORDER BY h.pid, h.id LIMIT ${limit + 1}`,
      { mimeType, pid, id },
    );
    return pageOf(rows, limit, counted?.total ?? 0, (row) => [row.pid, row.datastream]);
  }

  private parts(viewer: Viewer) {
    const policy = new PolicySql(viewer);
    const mayRead = (alias: string) => `(NOT ${alias}."isPrivate" OR ${policy.may('inspect', 'o')})`;
    return {
      from: `FROM holding h CROSS JOIN object o WHERE ${STOP_POINT} AND o.pid = h.pid AND o.listed AND o.state <> 'Deleted'
        AND ${policy.may('read', 'o')} AND ${mayRead('h')}`,
      unexplained: `NOT EXISTS (SELECT 1 FROM interpretation i JOIN object t ON t.pid = i.target
        WHERE i.pid = h.pid AND i.id = h.id AND ${mayRead('i')} AND ${policy.seesLiving('t')})`,
      run: <Row>(text: string, more: Parameters = {}) =>
        this.database.longReads.run<Row>(text, { ...policy.parameters, ...more }),
    };
  }
}
