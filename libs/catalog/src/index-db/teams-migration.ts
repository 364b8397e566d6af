import { type MigrationInterface, type QueryRunner, Table, TableIndex } from 'typeorm';
import { flag, index, key, text } from '../columns.js';

const TEXTS = ['home', 'review'];
const FLAGS = ['held', 'private', 'passesRoles'];
const INDICES = [
  ['object', { ...index('object_review', 'review'), where: `review <> ''` }],
  [
    'access_grant',
    { ...index('access_grant_named', 'principal'), where: `position > 0 AND principal <> '*'` },
  ],
  ['tally', index('tally_seen', 'seenBy', 'name', 'value', 'count')],
  ['object', index('object_model', 'model')],
] as const;

/** The new columns have defaults, so that an older release can take the database back. */
export class AddTeams1798171200000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    for (const name of TEXTS)
      await runner.query(`ALTER TABLE object ADD COLUMN "${name}" text NOT NULL DEFAULT ('')`);
    for (const name of FLAGS)
      await runner.query(`ALTER TABLE object ADD COLUMN "${name}" boolean NOT NULL DEFAULT ('0')`);
    for (const [table, options] of INDICES) await runner.createIndex(table, new TableIndex(options));
    await runner.createTable(
      new Table({
        name: 'home',
        columns: [key('pid'), text('parent'), flag('isUsable')],
        indices: [index('home_parent', 'parent')],
      }),
    );
    await runner.createTable(
      new Table({ name: 'audience', columns: [...['principal', 'key', 'until'].map(key), text('shared')] }),
    );
  }

  async down(runner: QueryRunner): Promise<void> {
    for (const table of ['audience', 'home']) await runner.dropTable(table);
    for (const [table, { name }] of INDICES) await runner.dropIndex(table, name);
    for (const name of [...TEXTS, ...FLAGS]) await runner.dropColumn('object', name);
  }
}
