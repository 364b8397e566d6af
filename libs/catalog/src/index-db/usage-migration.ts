import { type MigrationInterface, type QueryRunner, Table, TableColumn, TableIndex } from 'typeorm';
import { index, key, text } from '../columns.js';

const counts = ['objects', 'bytes'].map((name) => ({ name, type: 'bigint' }));

/** The usage can only be counted from storage, so start-up rebuilds the index. */
export class AddUsageAndIdentities1797751800000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.createTable(new Table({ name: 'owner_usage', columns: [key('owner'), ...counts] }));
    await runner.addColumn('account', new TableColumn(text('identity', { isNullable: true })));
    await runner.createIndex('account', new TableIndex(index('account_identity', 'identity')));
    await runner.clearTable('index_fact');
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.dropIndex('account', 'account_identity');
    await runner.dropColumn('account', 'identity');
    await runner.dropTable('owner_usage');
  }
}
