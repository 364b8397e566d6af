import { Controller, Get, Post, Query, Req, Res } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiTags } from '@nestjs/swagger';
import { MAX_SHEET_BYTES } from '@scrinium/exchange';
import { checkMetadataSize, parseJson } from '@scrinium/metadata';
import { type Account, fieldSchema, parseWith, quoted } from '@scrinium/model';
import {
  cellsSchema,
  checkedSheetSchema,
  MAX_ROWS_AT_ONCE,
  ResumableUploads,
  rowFailureSchema,
  rowRequestSchema,
  rowResultSchema,
  Rows,
  Settings,
  SheetChecks,
  SheetExports,
  Staging,
} from '@scrinium/repository';
import { z } from 'zod';
import { Who } from '../http/access.guard.js';
import { readBody } from '../http/body.js';
import { deliver } from '../http/deliver.js';
import type { Request, Response } from '../http/exchange.js';
import { readJsonBody } from '../http/json-body.js';
import { sendLongJson } from '../http/long-json.js';
import { invalidRequest } from '../http/route.js';
import { isForm, Uploads } from '../http/uploads.js';
import { FormFields } from './form-fields.js';
import { jsonBody, Operation } from './operation.js';
import { flag } from './schemas.js';

const checkQuery = z.strictObject({
  batch: rowRequestSchema.shape.batch,
  dateOrder: z.enum(['dmy', 'mdy']).optional().describe('Settles such dates as 03/04/2020.'),
  mayOpen: flag.describe('Lets rows open objects that are closed.'),
  ignore: z.string().optional().describe('The headers of columns to pass over, with commas.'),
  map: z
    .string()
    .optional()
    .describe('The column or field for each header that does not name it, as JSON. Null passes it over.'),
  defaults: z.string().optional().describe('Cells for new objects, as JSON.'),
});
const mapSchema = z.record(z.string().max(200), z.string().max(200).nullable());
const exportQuery = z.strictObject({
  pid: z.string().optional().describe('Only this object, with its members.'),
});
const rowsSchema = z.array(rowRequestSchema).min(1).max(MAX_ROWS_AT_ONCE);
const rowBody = rowRequestSchema.extend({
  upload: z.string().optional().describe("A finished upload, as the row's file."),
});

@ApiTags('Sheets')
@Controller('api/v1/sheets')
export class SheetsController {
  constructor(
    private readonly checks: SheetChecks,
    private readonly rows: Rows,
    private readonly exports: SheetExports,
    private readonly uploads: Uploads,
    private readonly resumable: ResumableUploads,
    private readonly staging: Staging,
    private readonly settings: Settings,
  ) {}

  @Get()
  @Operation({ summary: 'Download your objects as CSV', access: 'signed-in', returns: 'bytes' })
  async download(
    @Who() caller: Account,
    @Query({ schema: exportQuery }) { pid }: z.infer<typeof exportQuery>,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    const sheet = await this.exports.export(caller, pid);
    response.setHeader('X-Total-Count', sheet.rows);
    await deliver(request, response, { ...sheet, filename: 'objects.csv' }, true);
  }

  @Get('columns')
  @Operation({
    summary: 'List the columns that a header can be mapped to',
    access: 'signed-in',
    returns: z.object({
      items: z.array(z.object({ name: z.string(), label: fieldSchema.shape.label.optional() })),
    }),
  })
  columns() {
    return { items: this.checks.columns() };
  }

  @Post('check')
  @Operation({
    summary: 'Check a sheet, and say what its rows would do',
    access: 'signed-in',
    returns: checkedSheetSchema,
  })
  @ApiConsumes('application/octet-stream')
  @ApiBody({ schema: { type: 'string', format: 'binary' } })
  async check(
    @Who() caller: Account,
    @Query({ schema: checkQuery }) query: z.infer<typeof checkQuery>,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    const { limits } = this.settings;
    const defaults = parseWith(
      cellsSchema,
      parseJson(Buffer.from(query.defaults ?? '{}'), 'defaults', limits),
      'defaults',
    );
    const body = await readBody(request, 'The sheet', this.settings, MAX_SHEET_BYTES);
    const map = Object.entries(
      parseWith(mapSchema, parseJson(Buffer.from(query.map ?? '{}'), 'map', limits), 'map'),
    );
    const ignore = [
      ...(query.ignore?.split(',') ?? []),
      ...map.flatMap(([header, column]) => (column ? [] : header)),
    ];
    const sheet = await this.checks.check(caller, body, {
      ...query,
      ignore,
      map: Object.fromEntries(map.flatMap(([header, column]) => (column ? [[header, column]] : []))),
      defaults: Object.keys(defaults).length > 0 ? defaults : undefined,
    });
    await sendLongJson(request, response, sheet);
  }

  @Post('rows')
  @Operation({
    summary: 'Deposit a row, or bring its object up to date. As a form, it is the parts "row" and "file"',
    access: 'signed-in',
    returns: rowResultSchema,
  })
  @ApiBody(jsonBody(rowBody))
  async apply(@Who() caller: Account, @Req() request: Request) {
    const { limits } = this.settings;
    return this.staging.receiving(async (intake) => {
      const form = isForm(request)
        ? await this.uploads.form(request, intake, (name, size) =>
            checkMetadataSize(name === 'row' ? size : 0, 'The row', limits),
          )
        : undefined;
      const json = form
        ? parseJson((await new FormFields(form, ['row']).bytes('row')) ?? Buffer.from('{}'), 'row', limits)
        : (await readJsonBody(request, this.settings)).json;
      const { upload, ...row } = parseWith(rowBody, json, 'The row');
      const files = [
        ...(form?.files.filter(({ name }) => name !== 'row') ?? []),
        ...(upload === undefined ? [] : [await this.resumable.stage(caller, upload, intake)]),
      ];
      const [file, ...more] = files;
      if (more.length > 0) throw invalidRequest('A row has one file.');
      return this.rows.apply(caller, row, file);
    });
  }

  @Post('rows/bulk')
  @Operation({
    summary:
      'Deposit several rows side by side. The form has the part "rows", and files named by their rows: "0", "1" and so on',
    access: 'signed-in',
    returns: z.object({ items: z.array(z.union([rowResultSchema, rowFailureSchema])) }),
  })
  @ApiConsumes('multipart/form-data')
  @ApiBody(jsonBody(z.object({ rows: rowsSchema })))
  async applyAll(@Who() caller: Account, @Req() request: Request) {
    const { limits } = this.settings;
    if (!isForm(request)) throw invalidRequest('Send the rows and their files as multipart/form-data.');
    return this.staging.receiving(async (intake) => {
      const form = await this.uploads.form(request, intake, (name, size) =>
        checkMetadataSize(name === 'rows' ? size : 0, 'The rows', limits),
      );
      const bytes = (await new FormFields(form, ['rows']).bytes('rows')) ?? Buffer.from('[]');
      const rows = parseWith(rowsSchema, parseJson(bytes, 'rows', limits), 'The rows');
      const files = rows.map((_, at) => form.files.find(({ name }) => name === String(at)));
      const stray = form.files.find((file) => file.name !== 'rows' && !files.includes(file));
      if (stray)
        throw invalidRequest(
          `The file part ${quoted(stray.name)} is not the number of a row, or is that row's second.`,
        );
      return { items: await this.rows.applyAll(caller, rows, files) };
    });
  }
}
