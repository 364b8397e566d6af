import { Controller, Get, Param, Post, Query, Req, Res } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiHeader, ApiTags } from '@nestjs/swagger';
import type { Account } from '@scrinium/model';
import {
  type Advance,
  BagExports,
  BagImports,
  downloadOf,
  Links,
  receiptSchema,
  ResumableUploads,
  Staging,
} from '@scrinium/repository';
import { z } from 'zod';
import { Who } from '../http/access.guard.js';
import { Counting } from '../http/counting.js';
import { deliverPackage } from '../http/deliver.js';
import { headerOf, type Request, type Response } from '../http/exchange.js';
import { bagFields, BagRequests } from './bag-request.js';
import { LongWork } from './long-work.js';
import { Operation } from './operation.js';

const exportQuery = z.strictObject({
  package: z.enum(['dissemination', 'archival']).default('dissemination'),
  format: z.enum(['zip', 'tar']).default('zip'),
});

@ApiTags('Packages')
@Controller('api/v1')
export class BagsController {
  constructor(
    private readonly requests: BagRequests,
    private readonly imports: BagImports,
    private readonly exports: BagExports,
    private readonly uploads: ResumableUploads,
    private readonly staging: Staging,
    private readonly longWork: LongWork,
    private readonly links: Links,
    private readonly counting: Counting,
  ) {}

  @Post('bags')
  @Operation({
    summary: 'Deposit a bag, or import an archival package',
    access: 'signed-in',
    status: 201,
    returns: receiptSchema,
    mayTakeLong: true,
  })
  @ApiConsumes('application/zip', 'application/x-tar', 'application/gzip')
  @ApiBody({ required: false, schema: { type: 'string', format: 'binary' } })
  @ApiHeader({ name: 'Idempotency-Key', required: false })
  async submit(
    @Who() caller: Account,
    @Query({ schema: bagFields }) query: z.infer<typeof bagFields>,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    const intake = this.staging.intake();
    const idempotencyKey = headerOf(request, 'idempotency-key') || undefined;
    const { file, upload, options } = await this.requests
      .read(request, query, intake)
      .catch(async (error: unknown) => {
        await intake.discard();
        throw error;
      });
    const work = async (advance: Advance) => {
      const receipt = await this.imports
        .take(caller, { file, intake, idempotencyKey }, options, advance)
        .finally(() => intake.discard());
      await this.uploads.spend(caller, upload === undefined ? [] : [upload], receipt.pid, idempotencyKey);
      return receipt;
    };
    const receipt = await this.longWork.run(request, response, 'bag', work);
    if (!receipt) return;
    response.setHeader('Location', this.links.object(receipt.pid));
    response.status(201).json(receipt);
  }

  @Get('objects/:pid/bag')
  @Operation({
    summary: 'Download an object, with its members, as a bag',
    access: 'anyone',
    returns: 'bytes',
  })
  async download(
    @Param('pid') pid: string,
    @Query({ schema: exportQuery }) query: z.infer<typeof exportQuery>,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    await this.counting.notePackage(request, pid, downloadOf('bag'));
    await deliverPackage(request, response, () =>
      this.exports.export(request.caller, pid, query.package, query.format),
    );
  }
}
