import { Controller, Get, Query, Req, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { csvLine } from '@scrinium/exchange';
import { INTERVALS, METRICS } from '@scrinium/model';
import { type DatedCounts, type ObjectCounts, type Report, Statistics } from '@scrinium/repository';
import { z } from 'zod';
import { clientOf } from '../http/client.js';
import { deliver } from '../http/deliver.js';
import type { Request, Response } from '../http/exchange.js';
import { Operation } from './operation.js';

const day = z.iso.date('must be a day such as 2026-01-31').optional();

const statisticsQuery = z.strictObject({
  pid: z.string().optional().describe('One object.'),
  collection: z.string().optional().describe('A Collection or Container, with all that is in it.'),
  from: day.describe('The first day, in UTC.'),
  until: day.describe('The last day, in UTC.'),
  interval: z.enum(INTERVALS).default('day').describe('What one item of the series sums up.'),
  top: z.coerce.number().int().min(0).max(100).default(10).describe('How many of the most used objects.'),
  format: z.enum(['json', 'csv']).optional().describe('CSV is also sent for Accept: text/csv.'),
  table: z
    .enum(['series', 'top', 'objects'])
    .default('series')
    .describe('What the CSV lists. objects has every object that was used.'),
});
type StatisticsQuery = z.infer<typeof statisticsQuery>;

const countsSchema = z.object({
  views: z.int().describe('By people.'),
  downloads: z.int().describe('By people.'),
  uniqueViews: z.int().describe('Once for a person, an object and an hour.'),
  uniqueDownloads: z.int().describe('Once for a person, an object and an hour.'),
  machineViews: z.int().describe('By scripts.'),
  machineDownloads: z.int().describe('By scripts.'),
});

const statisticsSchema = countsSchema
  .extend({
    series: z
      .array(countsSchema.extend({ date: z.string() }))
      .describe('The days, months or years with any use, in order.'),
    top: z.array(countsSchema.extend({ pid: z.string(), label: z.string() })),
    countedFor: z.string().optional().describe('For a page of a Book: the Book, which has its counts.'),
  })
  .meta({ id: 'Statistics' });

@ApiTags('Statistics')
@Controller('api/v1/statistics')
export class StatisticsController {
  constructor(private readonly statistics: Statistics) {}

  @Get()
  @Operation({
    summary: 'Read views and downloads, as JSON or CSV',
    access: 'anyone',
    returns: statisticsSchema,
  })
  async read(
    @Query({ schema: statisticsQuery }) query: StatisticsQuery,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    const report = await this.statistics.report(request.caller, query, clientOf(request));
    const format = query.format ?? (request.headers.accept?.startsWith('text/csv') ? 'csv' : 'json');
    if (format === 'csv') {
      const file = { mimeType: 'text/csv', charset: 'utf-8', filename: `statistics-${query.table}.csv` };
      const chunks = linesOf(
        query.table === 'series' ? ['date'] : ['pid', 'label'],
        await rowsOf(report, query),
      );
      return deliver(request, response, { ...file, isPublic: false, chunks }, true);
    }
    response.json({ ...(await report.summary(query.interval, query.top)), countedFor: report.countedFor });
  }
}

type Row = DatedCounts | ObjectCounts;

async function rowsOf(report: Report, query: StatisticsQuery): Promise<Row[] | AsyncIterable<Row>> {
  if (query.table === 'objects') return report.objects();
  return (await report.summary(query.interval, query.table === 'top' ? query.top : 0))[query.table];
}

async function* linesOf(names: string[], rows: Row[] | AsyncIterable<Row>): AsyncGenerator<string> {
  // Without a byte-order mark, Excel reads the file as Windows-1252.
  yield `\uFEFF${csvLine([...names, ...METRICS])}`;
  for await (const row of rows) {
    const own = 'date' in row ? [row.date] : [row.pid, row.label];
    yield csvLine([...own, ...METRICS.map((metric) => String(row[metric]))]);
  }
}
