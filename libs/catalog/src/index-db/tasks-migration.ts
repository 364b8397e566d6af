import { type MigrationInterface, type QueryRunner, Table } from 'typeorm';
import { index, integer, key, text } from '../columns.js';

/** The table `preparation` stays, so that an older release can take the database back. */
export class AddTasks1798149600000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    const columns = [
      key('kind'),
      key('key'),
      ...['revision', 'queued', 'runAfter'].map((name) => text(name)),
      integer('attempts'),
      text('error', { isNullable: true }),
    ];
    const indices = [index('task_order', 'kind', 'runAfter', 'queued')];
    await runner.createTable(new Table({ name: 'task', columns, indices }));
    await runner.createTable(new Table({ name: 'unerased_text', columns: [key('pid')] }));
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.dropTable('unerased_text');
    await runner.dropTable('task');
  }
}
