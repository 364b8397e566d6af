import type { DailyCounts } from '@scrinium/model';
import { Column, Entity, type MigrationInterface, PrimaryColumn, type QueryRunner, Table } from 'typeorm';
import { integer, key, text } from '../columns.js';

/** Without row ids, SQLite keeps an object's days side by side. */
@Entity('daily_count', { withoutRowid: true })
export class DailyCountRow implements DailyCounts {
  @PrimaryColumn('text') pid!: string;
  @PrimaryColumn('text') day!: string;
  @Column('integer') views!: number;
  @Column('integer') downloads!: number;
  @Column('integer') uniqueViews!: number;
  @Column('integer') uniqueDownloads!: number;
  @Column('integer') machineViews!: number;
  @Column('integer') machineDownloads!: number;
}

/** The last batch that each process has added, so that it can repeat one whose answer was lost. */
@Entity('count_writer')
export class CountWriterRow {
  @PrimaryColumn('text') writer!: string;
  @Column('integer') batch!: number;
  @Column('text') day!: string;
}

export class AddStatistics1798303000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    const counts = [
      'views',
      'downloads',
      'uniqueViews',
      'uniqueDownloads',
      'machineViews',
      'machineDownloads',
    ];
    const columns = [key('pid'), key('day'), ...counts.map((name) => integer(name))];
    await runner.createTable(new Table({ name: 'daily_count', columns, withoutRowid: true }));
    await runner.createTable(
      new Table({ name: 'count_writer', columns: [key('writer'), integer('batch'), text('day')] }),
    );
  }

  async down(runner: QueryRunner): Promise<void> {
    for (const name of ['daily_count', 'count_writer']) await runner.dropTable(name);
  }
}
