import { type MigrationInterface, type QueryRunner, Table } from 'typeorm';
import { flag, index, integer, key, text } from '../columns.js';
import { AddStatistics1798303000000 } from './statistics-tables.js';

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

const texts = (...names: string[]) => names.map((name) => text(name));
const optional = (...names: string[]) => names.map((name) => text(name, { isNullable: true }));

const SHARING_TABLES = [
  {
    name: 'share_link',
    columns: [
      key('id'),
      ...texts('pid', 'label', 'created', 'createdBy', 'hash'),
      flag('onlyReads'),
      ...optional('expires', 'mailedHash'),
    ],
    indices: [
      index('share_link_object', 'pid'),
      index('share_link_hash', 'hash'),
      index('share_link_mailed', 'mailedHash'),
    ],
  },
  {
    name: 'access_request',
    columns: [
      key('id'),
      ...texts('pid', 'name', 'email', 'reason', 'language', 'created', 'state'),
      ...optional('decided', 'decidedBy'),
    ],
    indices: [index('access_request_state', 'state', 'pid')],
  },
  { name: 'outbox', columns: [key('id'), ...texts('queued', 'stored')] },
];

class AddSharing1798171200000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    for (const table of SHARING_TABLES) await runner.createTable(new Table(table));
  }

  async down(runner: QueryRunner): Promise<void> {
    for (const { name } of SHARING_TABLES) await runner.dropTable(name);
  }
}

const BATCH_TABLES = [
  {
    name: 'batch',
    columns: [key('id'), ...texts('owner', 'created', 'state', 'stored'), flag('dryRun')],
    indices: [index('batch_owner', 'owner', 'created'), index('batch_state', 'state')],
  },
  {
    name: 'batch_item',
    columns: [
      key('batch'),
      integer('position', { isPrimary: true }),
      ...texts('pid', 'outcome'),
      ...['opens', 'kept'].map(flag),
      ...optional('stored'),
    ],
    indices: [index('batch_item_object', 'pid')],
  },
];

class AddBatches1798196400000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    for (const table of BATCH_TABLES) await runner.createTable(new Table(table));
  }

  async down(runner: QueryRunner): Promise<void> {
    for (const { name } of BATCH_TABLES) await runner.dropTable(name);
  }
}

class AddOcrRuns1798210800000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    const columns = [
      key('id'),
      ...texts('pid', 'owner', 'state', 'started', 'served', 'stored'),
      ...optional('batch', 'plan'),
    ];
    const indices = [index('ocr_run_object', 'pid'), index('ocr_run_state', 'state', 'started')];
    await runner.createTable(new Table({ name: 'ocr_run', columns, indices }));
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.dropTable('ocr_run');
  }
}

class AddRegistrationStatus1798300000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    const columns = [
      key('pid'),
      key('type'),
      ...optional('accepted', 'refused', 'state', 'error', 'time', 'due'),
    ];
    const indices = [index('registration_status_due', 'type', 'due')];
    await runner.createTable(new Table({ name: 'registration_status', columns, indices }));
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.dropTable('registration_status');
  }
}

export const SECRETS_MIGRATIONS = [
  CreateSecrets1797724800000,
  AddWebhooks1797746400000,
  AddDepositForms1798156800000,
  AddSharing1798171200000,
  AddBatches1798196400000,
  AddOcrRuns1798210800000,
  AddRegistrationStatus1798300000000,
  AddStatistics1798303000000,
];
