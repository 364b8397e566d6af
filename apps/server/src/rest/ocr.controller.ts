import { Body, Controller, Delete, Get, Param, Post, Req, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Account, ocrLanguagesSchema, type OcrRun } from '@scrinium/model';
import { Links, Ocr, ResumableUploads } from '@scrinium/repository';
import { z } from 'zod';
import { Who } from '../http/access.guard.js';
import { type Request, type Response, signalOf } from '../http/exchange.js';
import { jobSchema, patienceOf } from './long-work.js';
import { Operation } from './operation.js';
import { refusalSchema } from './problem.js';

const startSchema = z.strictObject({ languages: ocrLanguagesSchema });

const runSchema = jobSchema
  .extend({
    languages: z.array(z.string()),
    batch: z.string().optional(),
    progress: z
      .object({ step: z.enum(['waiting', 'reading']), done: z.int(), total: z.int() })
      .describe('In pages that have no text. They are counted when its first turn begins.'),
    result: z.object({
      stored: z.int(),
      skipped: z.int().describe('They got text or another file meanwhile.'),
      failed: z.int(),
      failures: z
        .array(z.object({ pid: z.string(), page: z.int().optional(), error: refusalSchema }))
        .describe('The first 100.'),
    }),
  })
  .meta({ id: 'OcrRun' });
const statusSchema = z.union([runSchema, z.object({ state: z.literal('none') })]);

const languagesSchema = z.object({
  items: z.array(z.object({ code: z.string(), engine: z.string(), version: z.string() })),
});

@ApiTags('OCR')
@Controller('api/v1')
export class OcrController {
  constructor(
    private readonly ocr: Ocr,
    private readonly uploads: ResumableUploads,
    private readonly links: Links,
  ) {}

  @Get('ocr/languages')
  @Operation({
    summary: 'List the languages that OCR reads here',
    access: 'signed-in',
    returns: languagesSchema,
  })
  async languages() {
    return { items: await this.ocr.languages() };
  }

  @Get('uploads/:id/text')
  @Operation({
    summary: 'Tell whether a finished upload is a picture, or a PDF with pages that have no text',
    access: 'signed-in',
    returns: z.object({ lacksText: z.boolean() }),
  })
  async ofUpload(@Who() caller: Account, @Param('id') id: string, @Req() request: Request) {
    return { lacksText: await this.uploads.lacksText(caller, id, signalOf(request)) };
  }

  @Post('objects/:pid/ocr')
  @Operation({
    summary: 'Recognise the text of the pages that have none',
    access: 'signed-in',
    returns: runSchema,
    takesJson: true,
    mayTakeLong: true,
  })
  async start(
    @Who() caller: Account,
    @Param('pid') pid: string,
    @Body({ schema: startSchema }) { languages }: z.infer<typeof startSchema>,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    const started = await this.ocr.start(caller, pid, languages);
    const run = this.runJson(await this.ocr.waitFor(started, patienceOf(request) * 1000, signalOf(request)));
    response.setHeader('Location', run.url);
    response.status(run.state === 'running' ? 202 : 200).json(run);
  }

  @Get('objects/:pid/ocr')
  @Operation({
    summary: "Tell how far an object's last OCR has come",
    access: 'signed-in',
    returns: statusSchema,
  })
  async read(@Who() caller: Account, @Param('pid') pid: string): Promise<z.infer<typeof statusSchema>> {
    const run = await this.ocr.read(caller, pid);
    return run ? this.runJson(run) : { state: 'none' };
  }

  @Delete('objects/:pid/ocr')
  @Operation({ summary: "Stop an object's OCR; what it has stored stays", access: 'signed-in' })
  stop(@Who() caller: Account, @Param('pid') pid: string): Promise<void> {
    return this.ocr.stop(caller, pid);
  }

  private runJson(run: OcrRun): z.infer<typeof runSchema> {
    const { id, pid, owner, state, started, finished, languages, batch, done, total } = run;
    const { stored, skipped, failed, failures, error } = run;
    return {
      ...{
        id,
        url: `${this.links.object(pid)}/ocr`,
        kind: 'ocr',
        owner,
        state,
        started,
        finished,
        languages,
        batch,
      },
      progress: { step: total === undefined ? 'waiting' : 'reading', done, total: total ?? 0 },
      result: { stored, skipped, failed, failures },
      error: error && {
        code: error.code,
        detail: error.message,
        cause: error.cause,
        parameters: error.parameters,
      },
    };
  }
}
