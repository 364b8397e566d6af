import { type MigrationInterface, type QueryRunner, Table } from 'typeorm';
import { flag, integer, key, text } from '../columns.js';

class CreateSecrets1797724800000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.createTable(new Table({ name: 'password', columns: [key('username'), text('hash')] }));
    await runner.createTable(
      new Table({
        name: 'token',
        columns: [
          key('hash'),
          ...['id', 'kind', 'username', 'name', 'created'].map((name) => text(name)),
          text('expires', { isNullable: true }),
        ],
        indices: [{ name: 'token_user', columnNames: ['username', 'kind'] }],
      }),
    );
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.dropTable('token');
    await runner.dropTable('password');
  }
}

class AddWebhooks1797746400000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    const columns = [
      key('id'),
      ...['url', 'secret', 'types', 'created', 'createdBy'].map((name) => text(name)),
      flag('paused'),
      { name: 'delivered', type: 'bigint' },
      integer('failures'),
      text('lastError', { isNullable: true }),
    ];
    await runner.createTable(new Table({ name: 'webhook', columns }));
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.dropTable('webhook');
  }
}

export const SECRETS_MIGRATIONS = [CreateSecrets1797724800000, AddWebhooks1797746400000];
