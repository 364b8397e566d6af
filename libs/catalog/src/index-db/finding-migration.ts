import { type MigrationInterface, type QueryRunner, Table } from 'typeorm';
import { key, text } from '../columns.js';

const COLUMNS = [
  ['facet', 'words'],
  ['passage', 'hints'],
] as const;

/** The new columns have defaults, so that an older release can take the database back. */
export class AddFinding1798189200000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    for (const [table, name] of COLUMNS)
      await runner.query(`ALTER TABLE ${table} ADD COLUMN "${name}" text NOT NULL DEFAULT ('')`);
    await runner.createTable(
      new Table({ name: 'field_text', columns: [key('pid'), key('name'), text('words')] }),
    );
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.dropTable('field_text');
    for (const [table, name] of COLUMNS) await runner.dropColumn(table, name);
  }
}
