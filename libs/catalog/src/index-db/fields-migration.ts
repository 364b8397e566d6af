import { type MigrationInterface, type QueryRunner, Table, TableColumn } from 'typeorm';
import { index, integer, key, text } from '../columns.js';
import { DUBLIN_CORE_TABLE } from './preservation-migration.js';

const FIELD = {
  name: 'field',
  columns: [
    key('pid'),
    integer('position', { isPrimary: true }),
    ...['name', 'start', 'language', 'value', 'words'].map((name) => text(name)),
  ],
  indices: [index('field_value', 'start', 'pid', 'position')],
};

/** The fields can only be filled from storage, so start-up rebuilds the index. */
export class AddFields1797750000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.dropTable(DUBLIN_CORE_TABLE.name);
    await runner.createTable(new Table(FIELD));
    await runner.addColumn('user_group', new TableColumn(text('owner', { isNullable: true })));
    await runner.clearTable('index_fact');
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.dropColumn('user_group', 'owner');
    await runner.dropTable(FIELD.name);
    await runner.createTable(new Table(DUBLIN_CORE_TABLE));
    await runner.clearTable('index_fact');
  }
}
