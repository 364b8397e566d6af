import { type MigrationInterface, type QueryRunner, Table } from 'typeorm';
import { integer, key, text } from '../columns.js';

async function indexPassagesBy(runner: QueryRunner, ...columns: string[]): Promise<void> {
  await runner.query('DROP INDEX passage_object');
  await runner.query(`CREATE INDEX passage_object ON passage (${columns.join(', ')})`);
}

/** The new columns have defaults, so that an older release can take the database back. */
export class AddReading1798210800000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query('ALTER TABLE passage ADD COLUMN "part" integer NOT NULL DEFAULT (0)');
    await runner.query(`ALTER TABLE passage ADD COLUMN "location" text NOT NULL DEFAULT ('')`);
    await indexPassagesBy(runner, 'pid', 'position', 'part');
    await runner.createTable(
      new Table({ name: 'page_count', columns: [key('pid'), text('source'), integer('count')] }),
    );
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.dropTable('page_count');
    await indexPassagesBy(runner, 'pid', 'position');
    for (const name of ['location', 'part']) await runner.query(`ALTER TABLE passage DROP COLUMN "${name}"`);
  }
}
