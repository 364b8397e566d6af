import { type MigrationInterface, type QueryRunner, Table, type TableOptions } from 'typeorm';
import { flag, index, integer, key, text } from '../columns.js';

const optional = (name: string) => text(name, { isNullable: true });

export const DUBLIN_CORE_TABLE = {
  name: 'dublin_core',
  columns: [
    key('pid'),
    integer('position', { isPrimary: true }),
    ...['element', 'start', 'language', 'value'].map((name) => text(name)),
  ],
  indices: [index('dublin_core_value', 'start', 'pid', 'position')],
};

const TABLES: TableOptions[] = [
  {
    name: 'archived',
    columns: [
      key('id'),
      text('began'),
      integer('version'),
      text('since'),
      flag('failed'),
      optional('origin'),
      optional('lastCheck'),
    ],
    indices: [
      index('archived_due', 'since', 'id'),
      index('archived_failed', 'failed', 'id'),
      index('archived_origin', 'origin'),
    ],
  },
  {
    name: 'event',
    columns: [
      { name: 'seq', type: 'bigint', isPrimary: true },
      optional('pid'),
      text('type'),
      flag('isPublic'),
      text('stored'),
    ],
    indices: [index('event_object', 'pid', 'seq')],
  },
  {
    name: 'holding',
    columns: [
      key('pid'),
      key('id'),
      text('mimeType'),
      text('pronom'),
      { name: 'size', type: 'bigint' },
      flag('isPrivate'),
    ],
  },
  { name: 'interpretation', columns: [key('pid'), key('id'), key('target'), flag('isPrivate')] },
  DUBLIN_CORE_TABLE,
  { name: 'job', columns: [key('id'), text('updated'), text('stored')] },
];

export class AddPreservation1797746400000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    for (const table of TABLES) await runner.createTable(new Table(table));
  }

  async down(runner: QueryRunner): Promise<void> {
    for (const table of TABLES) await runner.dropTable(table.name);
  }
}
