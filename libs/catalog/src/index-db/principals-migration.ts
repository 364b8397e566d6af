import { type MigrationInterface, type QueryRunner, Table } from 'typeorm';
import { index, key, text } from '../columns.js';

export class AddPrincipals1798156800000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    const columns = [
      ...['source', 'kind', 'name'].map(key),
      text('label'),
      text('search'),
      text('owner', { isNullable: true }),
    ];
    await runner.createTable(
      new Table({ name: 'principal', columns, indices: [index('principal_kind', 'kind')] }),
    );
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.dropTable('principal');
  }
}
