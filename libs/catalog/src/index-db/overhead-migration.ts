import { type MigrationInterface, type QueryRunner, Table } from 'typeorm';
import { index, key, text } from '../columns.js';

/** The new column has a default, so that an older release can still write the table. */
export class AddOverhead1798142400000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query('ALTER TABLE owner_usage ADD COLUMN "overhead" bigint NOT NULL DEFAULT (0)');
    await runner.createTable(
      new Table({
        name: 'overhead',
        columns: [
          key('id'),
          key('owner'),
          text('pid', { isNullable: true }),
          { name: 'bytes', type: 'bigint' },
        ],
        indices: [index('overhead_object', 'pid')],
      }),
    );
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.dropTable('overhead');
    await runner.dropColumn('owner_usage', 'overhead');
  }
}
