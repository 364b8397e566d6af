import { type MigrationInterface, type QueryRunner, Table } from 'typeorm';
import { flag, integer, key, text } from '../columns.js';

/** The table `rule` stays, and the new column has a default, so that an older release can take the database back. */
export class AddGrants1798146000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`ALTER TABLE object ADD COLUMN "seenBy" text NOT NULL DEFAULT ('')`);
    const columns = [
      key('pid'),
      integer('position', { isPrimary: true }),
      text('principal'),
      integer('abilities'),
      text('since'),
      text('until'),
      flag('needsGuards'),
    ];
    await runner.createTable(new Table({ name: 'access_grant', columns }));
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.dropTable('access_grant');
    await runner.dropColumn('object', 'seenBy');
  }
}
