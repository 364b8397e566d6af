import { type MigrationInterface, type QueryRunner, Table, TableColumn, TableIndex } from 'typeorm';
import { index, key, text } from '../columns.js';

const counts = ['objects', 'bytes'].map((name) => ({ name, type: 'bigint' }));

/** Usage and facets are counted as objects are indexed, so start-up rebuilds the index. */
export class AddUsageAndIdentities1797751800000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.createTable(new Table({ name: 'owner_usage', columns: [key('owner'), ...counts] }));
    await runner.addColumn('account', new TableColumn(text('identity', { isNullable: true })));
    await runner.createIndex('account', new TableIndex(index('account_identity', 'identity')));
    const tallied = [key('name'), key('value'), key('seenBy'), { name: 'count', type: 'integer' }];
    await runner.createTable(new Table({ name: 'tally', columns: tallied }));
    await runner.createIndex('object', new TableIndex(index('object_guarded', 'guarded', 'enclosed')));
    await runner.clearTable('index_fact');
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.dropIndex('object', 'object_guarded');
    await runner.dropTable('tally');
    await runner.dropIndex('account', 'account_identity');
    await runner.dropColumn('account', 'identity');
    await runner.dropTable('owner_usage');
  }
}
