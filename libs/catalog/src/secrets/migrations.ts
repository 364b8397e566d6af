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

class AddDepositForms1798156800000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    const columns = [
      key('owner'),
      key('id'),
      text('title'),
      integer('files'),
      flag('finished'),
      integer('revision'),
      text('modified'),
      text('values'),
    ];
    await runner.createTable(new Table({ name: 'deposit_form', columns }));
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.dropTable('deposit_form');
  }
}

export const SECRETS_MIGRATIONS = [
  CreateSecrets1797724800000,
  AddWebhooks1797746400000,
  AddDepositForms1798156800000,
];
