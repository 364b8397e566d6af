import { type MigrationInterface, type QueryRunner, Table } from 'typeorm';
import { key, text } from '../columns.js';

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

export const SECRETS_MIGRATIONS = [CreateSecrets1797724800000];
