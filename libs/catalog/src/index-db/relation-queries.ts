import {
  decodeCursor,
  mapPage,
  type Page,
  pageOf,
  type PageRequest,
  PREDICATES,
  type StoredObject,
  type Triple,
  type Viewer,
} from '@scrinium/model';
import { z } from 'zod';
import type { Database } from '../database.js';
import type { Client } from '../long-reads.js';
import { ReadCache } from '../read-cache.js';
import { sql } from '../sql.js';
import { RelationRow } from './entities.js';
import { PolicySql } from './policy-sql.js';

export interface RelationQuery extends PageRequest {
  direction?: 'outbound' | 'inbound' | undefined;
  client?: Client;
}

type Row = Pick<RelationRow, 'subject' | 'position' | 'predicate' | 'object' | 'literal'>;

/** After all that the object states itself. */
const MEMBERSHIP_POSITION = 1_000_000;

export class RelationQueries {
  /** Whether any object stands as each one's thumbnail, which few have. */
  readonly cache: ReadCache<{ hasThumbnail: boolean }>;

  constructor(private readonly database: Database) {
    this.cache = new ReadCache(database);
  }

  /** An object's relations, leaving out those whose other end the caller may not see. */
  async list(
    pid: string,
    request: RelationQuery,
    viewer: Viewer,
    mayInspect: boolean,
  ): Promise<Page<Triple>> {
    const policy = new PolicySql(viewer);
    const stated =
      'SELECT r.subject, r.position, r.predicate, r.object, r.literal FROM relation r LEFT JOIN object other';
    const outbound = [
      // An owner must see all that the object states, to be able to remove it.
      `${stated} ON other.pid = r.target WHERE r.subject = :pid ${mayInspect ? '' : `AND (other.pid IS NULL OR ${policy.may('see', 'other')})`}`,
      `SELECT m.member, ${MEMBERSHIP_POSITION}, :isPartOf, 'info:fedora/' || m.holder, FALSE FROM member m JOIN object other ON other.pid = m.holder
        WHERE m.member = :pid AND ${policy.seesLiving('other')}
        AND NOT EXISTS (SELECT 1 FROM relation WHERE subject = :pid AND predicate = :memberOf AND target = m.holder)`,
    ];
    const inbound = [
      `${stated} ON other.pid = r.subject WHERE r.target = :pid AND ${policy.seesLiving('other')}`,
    ];
    const all = `(${(request.direction ? { outbound, inbound }[request.direction] : [...outbound, ...inbound]).join(' UNION ')}) triples`;

    const place = z.tuple([z.string(), z.int(), z.string()]);
    const [subject = '', position = 0, object = ''] =
      request.cursor === undefined ? [] : decodeCursor(request.cursor, place);
    const parameters = {
      ...policy.parameters,
      pid,
      isPartOf: PREDICATES.isPartOfCollection,
      subject,
      position,
      object,
    };
    // What an object states has a limit, but any number of others can point to it.
    const read = <Result>(query: string) =>
      request.direction === 'outbound'
        ? sql<Result>(this.database.read, query, parameters)
        : this.database.longReads.run<Result>(query, parameters, request.client);
    const [counted] = await read<{ total: number }>(`SELECT COUNT(*) AS total FROM ${all}`);
    const rows = await read<Row>(
      `SELECT * FROM ${all} WHERE (subject, position, object) > (:subject, :position, :object) ORDER BY subject, position, object LIMIT ${request.limit + 1}`,
    );
    return mapPage(
      pageOf(rows, request.limit, counted?.total ?? 0, (row) => [row.subject, row.position, row.object]),
      (row) => ({
        subject: row.subject,
        predicate: row.predicate,
        object: row.object,
        ...(row.literal ? { literal: true } : {}),
      }),
    );
  }

  /** What objects that are not deleted state about this PID, whoever may see them. */
  async statedAbout(pid: string): Promise<Pick<Triple, 'subject' | 'predicate'>[]> {
    const query = `SELECT r.subject, r.predicate FROM relation r JOIN object o ON o.pid = r.subject
      WHERE r.target = :pid AND o.state <> 'Deleted' ORDER BY r.subject, r.position`;
    return sql(this.database.read, query, { pid });
  }

  /** The objects of the same owner that name this one as their successor. */
  async predecessorsOf({ pid, owner }: { pid: string; owner: string }, limit: number): Promise<string[]> {
    const query = `SELECT r.subject FROM relation r CROSS JOIN object o
      WHERE r.target = :pid AND r.predicate = :predicate AND o.pid = r.subject AND o.owner = :owner ORDER BY r.subject LIMIT ${limit}`;
    const parameters = { pid, owner, predicate: PREDICATES.hasSuccessor };
    return (await sql<{ subject: string }>(this.database.read, query, parameters)).map(
      ({ subject }) => subject,
    );
  }

  /** The objects that point to this PID or list it, whether or not it exists. */
  async referrersOf(pid: string): Promise<string[]> {
    const query =
      'SELECT subject FROM relation WHERE target = :pid UNION SELECT holder FROM member WHERE member = :pid';
    return (await sql<{ subject: string }>(this.database.read, query, { pid })).map(({ subject }) => subject);
  }

  /** The objects from another repository that point to addresses there. */
  async fromRepository(uuid: string, base: string): Promise<string[]> {
    const query = `SELECT DISTINCT r.subject FROM relation r JOIN archived a ON a.id = 'info:fedora/' || r.subject
      WHERE r.target IS NULL AND SUBSTR(r.object, 1, LENGTH(:base)) = :base AND SUBSTR(a.origin, 1, LENGTH(:uuid)) = :uuid`;
    return (await sql<{ subject: string }>(this.database.read, query, { uuid, base })).map(
      ({ subject }) => subject,
    );
  }

  /** The objects that stand as this one's thumbnail and that the caller may read, latest first. */
  async thumbnailsFor(pid: string, viewer: Viewer): Promise<StoredObject[]> {
    const known = await this.cache.get(pid, async () => ({
      hasThumbnail: await this.database.read.existsBy(RelationRow, {
        target: pid,
        predicate: PREDICATES.isThumbnailFor,
      }),
    }));
    if (!known?.hasThumbnail) return [];
    const policy = new PolicySql(viewer);
    const query = `SELECT o.stored FROM relation r JOIN object o ON o.pid = r.subject
      WHERE r.target = :pid AND r.predicate = :predicate AND o.state <> 'Deleted' AND ${policy.may('read', 'o')} ORDER BY o.created DESC LIMIT 5`;
    const rows = await sql<{ stored: string }>(this.database.read, query, {
      ...policy.parameters,
      pid,
      predicate: PREDICATES.isThumbnailFor,
    });
    return rows.map(({ stored }) => JSON.parse(stored) as StoredObject);
  }
}
