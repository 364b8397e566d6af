import { type MigrationInterface, type QueryRunner, Table, type TableOptions } from 'typeorm';
import { flag, key, text } from '../columns.js';

const FIRST_TABLES: TableOptions[] = [
  {
    name: 'object',
    columns: [
      key('pid'),
      ...['model', 'owner', 'state', 'title', 'created', 'lastModified'].map((name) => text(name)),
      flag('listed'),
      flag('enclosed'),
      flag('hidesMembers'),
      text('requestKey', { isNullable: true }),
      text('stored'),
    ],
    indices: [
      { name: 'object_created', columnNames: ['created', 'pid'] },
      { name: 'object_modified', columnNames: ['lastModified', 'pid'] },
      { name: 'object_title', columnNames: ['title', 'pid'] },
      { name: 'object_owner', columnNames: ['owner', 'created', 'pid'] },
      { name: 'object_request', columnNames: ['requestKey'] },
    ],
  },
  {
    name: 'relation',
    columns: [
      key('subject'),
      { name: 'position', type: 'integer', isPrimary: true },
      text('predicate'),
      text('object'),
      flag('literal'),
      text('target', { isNullable: true }),
    ],
    indices: [
      {
        name: 'relation_target',
        columnNames: ['target', 'subject', 'position'],
      },
    ],
  },
  { name: 'account', columns: [key('username'), text('stored')] },
  {
    name: 'user_group',
    columns: [key('name'), flag('deleted'), text('stored')],
  },
  {
    name: 'group_member',
    columns: [key('groupName'), key('username')],
    indices: [{ name: 'group_member_user', columnNames: ['username'] }],
  },
  { name: 'index_fact', columns: [key('name'), text('value')] },
];

class CreateIndex1797724800000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    for (const table of FIRST_TABLES) await runner.createTable(new Table(table));
  }

  async down(runner: QueryRunner): Promise<void> {
    for (const table of FIRST_TABLES) await runner.dropTable(table.name);
  }
}

class AddPreparations1797735600000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    const indices = [{ name: 'preparation_order', columnNames: ['queued', 'pid'] }];
    await runner.createTable(
      new Table({
        name: 'preparation',
        columns: [key('pid'), text('queued')],
        indices,
      }),
    );
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.dropTable('preparation');
  }
}

export const INDEX_MIGRATIONS = [CreateIndex1797724800000, AddPreparations1797735600000];
