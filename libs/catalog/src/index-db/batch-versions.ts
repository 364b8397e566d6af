// The versions that name a batch. They tell a resumed batch what it has done, and an undo what to take back.
import { pidToUri } from '@scrinium/model';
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
import { flag, index, integer, key, text } from '../columns.js';
import type { Database } from '../database.js';
import { eachOf, insert, sql } from '../sql.js';

@Entity('batch_version')
@Index('batch_version_object', ['pid'])
export class BatchVersionRow {
  @PrimaryColumn('text') batch!: string;
  @PrimaryColumn('text') pid!: string;
  /** Empty for a version of the object itself; else the object whose list it joined or left. */
  @PrimaryColumn('text') holder!: string;
  /** Of the object, or the number of the change to the list. */
  @PrimaryColumn('integer') version!: number;
  @Column('boolean') joined!: boolean;
  @Column('text') author!: string;
}
export type BatchVersion = Pick<BatchVersionRow, keyof BatchVersionRow>;

export class AddBatchVersions1798196400000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    const keys = [...['batch', 'pid', 'holder'].map(key), integer('version', { isPrimary: true })];
    const columns = [...keys, flag('joined'), text('author')];
    await runner.createTable(
      new Table({ name: 'batch_version', columns, indices: [index('batch_version_object', 'pid')] }),
    );
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.dropTable('batch_version');
  }
}

export async function writeBatchVersions(manager: EntityManager, versions: BatchVersion[]): Promise<void> {
  await insert(manager, 'batch_version', versions, 'ON CONFLICT DO NOTHING');
}

/** Anybody can end a message as a batch does, so only the versions by the batch's owner count. */
interface BatchKey {
  id: string;
  owner: string;
}
const OF_BATCH = 'FROM batch_version WHERE batch = :id AND author = :owner';

export class BatchVersionQueries {
  constructor(private readonly database: Database) {}

  /** Oldest first. */
  async of({ id, owner }: BatchKey, pids: string[]): Promise<BatchVersion[]> {
    const query = `SELECT * ${OF_BATCH} AND pid IN ${eachOf('pids')} ORDER BY version`;
    const rows = await sql<Omit<BatchVersion, 'joined'> & { joined: boolean | number }>(
      this.database.read,
      query,
      {
        id,
        owner,
        pids: JSON.stringify(pids),
      },
    );
    return rows.map((row) => ({ ...row, joined: Boolean(row.joined) }));
  }

  async pids({ id, owner }: BatchKey, after: string, limit: number): Promise<string[]> {
    const query = `SELECT DISTINCT pid ${OF_BATCH} AND pid > :after ORDER BY pid LIMIT ${limit}`;
    return (await sql<{ pid: string }>(this.database.read, query, { id, owner, after })).map(
      ({ pid }) => pid,
    );
  }

  async count({ id, owner }: BatchKey): Promise<number> {
    const query = `SELECT COUNT(DISTINCT pid) AS total ${OF_BATCH}`;
    return (await sql<{ total: number }>(this.database.read, query, { id, owner }))[0]?.total ?? 0;
  }

  /** The author of the first version that names it. */
  async authorOf(id: string): Promise<string | undefined> {
    const query = 'SELECT author FROM batch_version WHERE batch = :id LIMIT 1';
    return (await sql<{ author: string }>(this.database.read, query, { id }))[0]?.author;
  }

  /** Whether the last batch that changed an object's place in a list put it in. */
  async wasLastJoined(pid: string, holder: string): Promise<boolean> {
    const query =
      'SELECT joined FROM batch_version WHERE pid = :pid AND holder = :holder ORDER BY version DESC LIMIT 1';
    const [last] = await sql<{ joined: boolean | number }>(this.database.read, query, { pid, holder });
    return Boolean(last?.joined);
  }

  /** Whether a list has living members that the batch did not put there, or that it deposited and somebody has edited since. */
  async hasOtherMembers({ id, owner }: BatchKey, holder: string): Promise<boolean> {
    const ofMember = `SELECT 1 ${OF_BATCH} AND batch_version.pid = m.member AND batch_version.holder =`;
    const query = `SELECT 1 FROM member m JOIN object o ON o.pid = m.member WHERE m.holder = :holder AND o.state <> 'Deleted'
      AND (NOT EXISTS (${ofMember} :holder) OR (EXISTS (${ofMember} '' AND batch_version.version = 1)
        AND NOT EXISTS (${ofMember} '' AND batch_version.version = (SELECT a.version FROM archived a WHERE a.id = :prefix || m.member)))) LIMIT 1`;
    return (await sql(this.database.read, query, { id, owner, holder, prefix: pidToUri('') })).length > 0;
  }
}
