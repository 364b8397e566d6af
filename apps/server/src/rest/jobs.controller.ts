import { Controller, Get, Param } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Account } from '@scrinium/model';
import { Jobs } from '@scrinium/repository';
import { Who } from '../http/access.guard.js';
import { jobSchema, LongWork } from './long-work.js';
import { Operation } from './operation.js';

@ApiTags('Messages')
@Controller('api/v1/jobs')
export class JobsController {
  constructor(
    private readonly jobs: Jobs,
    private readonly longWork: LongWork,
  ) {}

  @Get(':id')
  @Operation({
    summary: 'Read the progress or the result of long work',
    access: 'signed-in',
    returns: jobSchema,
  })
  async read(@Who() caller: Account, @Param('id') id: string) {
    return this.longWork.jobJson(await this.jobs.find(caller, id));
  }
}
