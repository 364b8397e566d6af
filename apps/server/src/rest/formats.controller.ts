import { Controller, Get, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Account, slicePage } from '@scrinium/model';
import { Representations } from '@scrinium/repository';
import { z } from 'zod';
import { Who } from '../http/access.guard.js';
import { Operation } from './operation.js';
import { type PageQuery, pageQuery, pageSchema } from './schemas.js';

const format = z.object({ mimeType: z.string(), pronom: z.string().nullable() });
const formatSchema = format.extend({
  count: z.int(),
  bytes: z.number(),
  unexplained: z.int().describe('How many have no representation information.'),
});
const holdingSchema = format.extend({ pid: z.string(), datastream: z.string(), size: z.number() });

const unexplainedQuery = z.strictObject({
  ...pageQuery.shape,
  mimeType: z.string().optional(),
  identified: z.stringbool().optional().describe('Whether it has a PRONOM id.'),
});

@ApiTags('Preservation')
@Controller('api/v1/formats')
export class FormatsController {
  constructor(private readonly representations: Representations) {}

  @Get()
  @Operation({
    summary: 'Count the files that you may read, by format',
    access: 'signed-in',
    returns: pageSchema(formatSchema),
  })
  async list(@Who() caller: Account, @Query({ schema: pageQuery }) query: PageQuery) {
    return slicePage(await this.representations.formats(caller), query);
  }

  @Get('unexplained')
  @Operation({
    summary: 'List the files without representation information',
    access: 'signed-in',
    returns: pageSchema(holdingSchema),
  })
  unexplained(
    @Who() caller: Account,
    @Query({ schema: unexplainedQuery }) query: z.infer<typeof unexplainedQuery>,
  ) {
    return this.representations.unexplained(caller, query);
  }
}
