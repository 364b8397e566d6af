import { type FormerId, pidFromUri } from '@scrinium/model';
import {
  Column,
  Entity,
  type EntityManager,
  Index,
  type MigrationInterface,
  PrimaryColumn,
  type QueryRunner,
  Table,
} from 'typeorm';
import { flag, index, key } from '../columns.js';
import type { Database } from '../database.js';
import { eachOf, insert, sql } from '../sql.js';

/** An id that an imported object had at its source, whichever source that was. */
@Entity('former_id')
@Index('former_id_object', ['pid'])
export class FormerIdRow {
  @PrimaryColumn('text') id!: string;
  @PrimaryColumn('text') pid!: string;
  @Column('boolean') isClaim!: boolean;
}

type Found = Pick<FormerIdRow, 'id' | 'pid'>;

export class AddFormerIds1798790400000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    const indices = [index('former_id_object', 'pid')];
    await runner.createTable(
      new Table({ name: 'former_id', columns: [key('id'), key('pid'), flag('isClaim')], indices }),
    );
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.dropTable('former_id');
  }
}

/** `id` is that of the OCFL object. */
export async function writeFormerIds(
  manager: EntityManager,
  objects: { id: string; formerIds?: FormerId[] }[],
): Promise<void> {
  const pids = objects.map(({ id }) => pidFromUri(id));
  const rows = objects.flatMap(({ formerIds = [] }, at) =>
    pids[at] === undefined ? [] : formerIds.map((one) => ({ ...one, pid: pids[at] })),
  );
  await sql(manager, `DELETE FROM former_id WHERE pid IN ${eachOf('pids')}`, { pids: JSON.stringify(pids) });
  await insert(manager, 'former_id', rows);
}

const MAX_NAMESAKES = 20;
const MAX_BELOW = 10_000;

/** The answers are not filtered by the policy. */
export class FormerIdQueries {
  constructor(private readonly database: Database) {}

  /** Several sources can have had one id. The object that kept it as its PID comes first, then the oldest; mere claims come last. */
  async pidsOf(id: string): Promise<string[]> {
    const query = `SELECT f.pid FROM former_id f JOIN object o ON o.pid = f.pid WHERE f.id = :id
      ORDER BY f."isClaim", f.pid <> f.id, o.created, f.pid LIMIT ${MAX_NAMESAKES}`;
    return (await sql<Found>(this.database.read, query, { id })).map(({ pid }) => pid);
  }

  /** The ids that begin with `id/` and end with `/last`. */
  below(id: string, last: string): Promise<Found[]> {
    // "0" is the character after "/".
    const query = `SELECT id, pid FROM (SELECT id, pid FROM former_id WHERE id > :from AND id < :to ORDER BY id LIMIT ${MAX_BELOW}) below
      WHERE SUBSTR(id, LENGTH(id) - ${last.length}) = :ending`;
    return sql(this.database.read, query, { from: `${id}/`, to: `${id}0`, ending: `/${last}` });
  }
}
