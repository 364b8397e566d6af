import { Controller, Get, Param, Query, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { quoted, ScriniumError } from '@scrinium/model';
import { z } from 'zod';
import type { Request } from '../http/exchange.js';
import { Operation } from '../rest/operation.js';
import { Site } from './site.js';

const pageQuery = z.object({ lang: z.string().optional().describe('By default, as Accept-Language says.') });
const pageSchema = z
  .object({
    name: z.string(),
    language: z.string().optional(),
    title: z.string(),
    html: z.string().describe('Made from Markdown, without the title.'),
  })
  .meta({ id: 'SitePage' });

@ApiTags('Site')
@Controller('api/v1/pages')
export class SiteController {
  constructor(private readonly site: Site) {}

  @Get(':name')
  @Operation({
    summary: "Read one of the institution's own pages",
    access: 'as-visitor',
    returns: pageSchema,
  })
  read(
    @Param('name') name: string,
    @Query({ schema: pageQuery }) _query: z.infer<typeof pageQuery>,
    @Req() request: Request,
  ) {
    const page = this.site.page(name, this.site.languageOf(request).language);
    if (page) return page;
    throw new ScriniumError('not-found', `There is no page ${quoted(name)}.`);
  }
}
