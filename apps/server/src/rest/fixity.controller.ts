import { Controller, Get, Param, Post, Query, Req, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Account, faultSchema } from '@scrinium/model';
import { type Advance, Audit, checkJson, checkSchema, Fixity, Links } from '@scrinium/repository';
import { z } from 'zod';
import { Who } from '../http/access.guard.js';
import type { Request, Response } from '../http/exchange.js';
import { LongWork } from './long-work.js';
import { Operation } from './operation.js';
import { type PageQuery, pageQuery, pageSchema } from './schemas.js';

const auditSchema = z
  .object({
    state: z.enum(['idle', 'running']),
    intervalDays: z.number(),
    bytesPerSecond: z.number(),
    objects: z.int().describe('OCFL objects: also accounts, models and lists of members.'),
    neverChecked: z.int(),
    due: z.int().describe('Still to be checked in this round.'),
    failed: z.int(),
    incomplete: z.int().describe('Their last check left out files in cold storage.'),
    oldest: z.string().nullable().describe('Since when the longest-unchecked one has been so.'),
  })
  .meta({ id: 'Audit' });

const failureSchema = z.object({
  name: z.string(),
  pid: z.string().optional(),
  checked: z.string(),
  faults: z.array(faultSchema),
});

@ApiTags('Preservation')
@Controller('api/v1')
export class FixityController {
  constructor(
    private readonly fixity: Fixity,
    private readonly audit: Audit,
    private readonly longWork: LongWork,
    private readonly links: Links,
  ) {}

  @Post('objects/:pid/fixity')
  @Operation({
    summary: 'Check every stored byte of an object now',
    access: 'signed-in',
    returns: checkSchema.extend({ pid: z.string() }),
    mayTakeLong: true,
  })
  async check(
    @Who() caller: Account,
    @Param('pid') pid: string,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    const check = await this.fixity.onDemand(caller, pid);
    const work = async (advance: Advance) => ({ pid, ...checkJson(await check(advance), true) });
    const result = await this.longWork.run(request, response, 'fixity', work);
    if (result) response.status(200).json(result);
  }

  @Get('audit')
  @Operation({ summary: "Read the audit's coverage and progress", access: 'signed-in', returns: auditSchema })
  status(@Who() caller: Account) {
    return this.audit.status(caller);
  }

  @Post('audit')
  @Operation({ summary: 'Have every object checked', access: 'signed-in', status: 202, returns: auditSchema })
  async start(@Who() caller: Account, @Res() response: Response): Promise<void> {
    const status = await this.audit.checkAll(caller);
    response.setHeader('Location', `${this.links.base}/api/v1/audit`);
    response.status(202).json(status);
  }

  @Get('audit/failures')
  @Operation({
    summary: 'List what failed its last check',
    access: 'signed-in',
    returns: pageSchema(failureSchema),
  })
  failures(@Who() caller: Account, @Query({ schema: pageQuery }) query: PageQuery) {
    return this.audit.failures(caller, query);
  }
}
