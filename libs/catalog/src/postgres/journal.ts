import { type EntityManager, type MigrationInterface, type QueryRunner } from 'typeorm';
import { sql } from '../sql.js';
import type { Locks } from './locks.js';

export interface JournalEntry {
  name: string;
  intent: string;
  /** Whether it is to be completed. Until then, it is to be undone. */
  isDecided: boolean;
  began: number;
}

export class CreateJournal1797753600000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(
      'CREATE TABLE journal (name text PRIMARY KEY, keys text[] NOT NULL, intent text NOT NULL, "isDecided" boolean NOT NULL, began bigint NOT NULL)',
    );
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE journal');
  }
}

/** The writes in progress on all machines. It is written over the connection that holds their locks. */
export class SharedJournal {
  constructor(
    private readonly read: EntityManager,
    private readonly locks: Locks,
  ) {}

  async record(entry: JournalEntry, keys: string[]): Promise<void> {
    await sql(this.manager, 'INSERT INTO journal VALUES (:name, :keys, :intent, :isDecided, :began)', {
      ...entry,
      keys,
    });
  }

  async decide(name: string): Promise<void> {
    await sql(this.manager, 'UPDATE journal SET "isDecided" = TRUE WHERE name = :name', { name });
  }

  async clear(name: string): Promise<void> {
    await sql(this.manager, 'DELETE FROM journal WHERE name = :name', { name });
  }

  async find(name: string): Promise<JournalEntry | undefined> {
    return (await sql<JournalEntry>(this.manager, 'SELECT * FROM journal WHERE name = :name', { name }))[0];
  }

  /** With `keys`, those that were written under any of these locks. */
  async entries(keys?: string[]): Promise<JournalEntry[]> {
    return sql<JournalEntry>(
      this.manager,
      `SELECT * FROM journal ${keys ? 'WHERE keys && :keys' : ''} ORDER BY began`,
      { keys },
    );
  }

  async oldest(): Promise<number> {
    return (
      (await sql<{ began: number | null }>(this.manager, 'SELECT MIN(began) AS began FROM journal'))[0]
        ?.began ?? Infinity
    );
  }

  private get manager(): EntityManager {
    return this.locks.held ?? this.read;
  }
}
