import { type MigrationInterface, type QueryRunner, Table } from 'typeorm';
import { key } from '../columns.js';

export class AddRegistrations1798300000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.createTable(new Table({ name: 'registration', columns: [key('pid'), key('type')] }));
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.dropTable('registration');
  }
}
