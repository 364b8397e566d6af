import { type MigrationInterface, type QueryRunner, Table, type TableOptions } from 'typeorm';
import { flag, index, integer, key, text } from '../columns.js';
import { AddBatchVersions1798196400000 } from './batch-versions.js';
import { AddFields1797750000000 } from './fields-migration.js';
import { AddFinding1798189200000 } from './finding-migration.js';
import { AddFormerIds1798790400000 } from './former-ids.js';
import { AddGrants1798146000000 } from './grants-migration.js';
import { AddOverhead1798142400000 } from './overhead-migration.js';
import { AddPreservation1797746400000 } from './preservation-migration.js';
import { AddPrincipals1798156800000 } from './principals-migration.js';
import { AddReading1798210800000 } from './reading-migration.js';
import { AddRegistrations1798300000000 } from './registrations-migration.js';
import { AddTasks1798149600000 } from './tasks-migration.js';
import { AddTeams1798171200000 } from './teams-migration.js';
import { createTextIndex, dropTextIndex } from './text-index.js';
import { AddUsageAndIdentities1797751800000 } from './usage-migration.js';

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
      integer('position', { isPrimary: true }),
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

const [FIRST_OBJECT, FIRST_RELATION] = FIRST_TABLES as [TableOptions, TableOptions];

const SEARCH_TABLES: TableOptions[] = [
  {
    name: 'object',
    columns: [
      ...(FIRST_OBJECT.columns ?? []).filter(({ name }) => name !== 'stored'),
      ...['date', 'datestamp'].map((name) => text(name)),
      ...['guarded', 'hasText'].map(flag),
      ...['opens', 'harvest', 'textSource'].map((name) => text(name, { isNullable: true })),
      // Last, so that reading the other columns never has to pass it.
      text('stored'),
    ],
    indices: [
      ...(FIRST_OBJECT.indices ?? []),
      index('object_date', 'date', 'pid'),
      index('object_datestamp', 'datestamp'),
    ],
  },
  { ...FIRST_RELATION, columns: [...(FIRST_RELATION.columns ?? []), flag('guards')] },
  {
    name: 'rule',
    columns: [key('pid'), integer('position', { isPrimary: true }), text('principal'), text('expires')],
  },
  {
    name: 'facet',
    columns: ['pid', 'name', 'value'].map(key),
    indices: [index('facet_value', 'name', 'value', 'pid')],
  },
  {
    name: 'passage',
    columns: [
      integer('id', { isPrimary: true, isGenerated: true, generationStrategy: 'increment' }),
      text('pid'),
      integer('position'),
      text('title'),
      text('body'),
    ],
    indices: [index('passage_object', 'pid', 'position')],
  },
  {
    name: 'member',
    columns: [key('holder'), key('member'), text('rank'), text('seenBy')],
    indices: [
      index('member_order', 'holder', 'rank'),
      index('member_seen', 'holder', 'seenBy'),
      index('member_holders', 'member', 'holder'),
    ],
  },
  { name: 'member_count', columns: [key('holder'), key('seenBy'), integer('count')] },
  { name: 'member_log', columns: [key('holder'), integer('length')] },
];

/** The new columns can only be filled from storage, so the index is left empty, and start-up rebuilds it. */
class AddSearchAndMembers1797739200000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await this.replace(runner, [FIRST_OBJECT, FIRST_RELATION], SEARCH_TABLES);
    await createTextIndex(runner.manager);
  }

  async down(runner: QueryRunner): Promise<void> {
    await dropTextIndex(runner.manager);
    await this.replace(runner, SEARCH_TABLES, [FIRST_OBJECT, FIRST_RELATION]);
  }

  private async replace(runner: QueryRunner, before: TableOptions[], after: TableOptions[]): Promise<void> {
    for (const table of before) await runner.dropTable(table.name);
    for (const table of after) await runner.createTable(new Table(table));
    await runner.clearTable('index_fact');
  }
}

export const INDEX_MIGRATIONS = [
  CreateIndex1797724800000,
  AddPreparations1797735600000,
  AddSearchAndMembers1797739200000,
  AddPreservation1797746400000,
  AddFields1797750000000,
  AddUsageAndIdentities1797751800000,
  AddOverhead1798142400000,
  AddGrants1798146000000,
  AddTasks1798149600000,
  AddPrincipals1798156800000,
  AddTeams1798171200000,
  AddFinding1798189200000,
  AddBatchVersions1798196400000,
  AddReading1798210800000,
  AddRegistrations1798300000000,
  AddFormerIds1798790400000,
];
