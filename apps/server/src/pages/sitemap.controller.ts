import { Controller, Get, Query, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { element } from '@scrinium/metadata';
import { Harvests, Links } from '@scrinium/repository';
import { z } from 'zod';
import { Allow } from '../http/access.guard.js';
import type { Response } from '../http/exchange.js';
import { robotsText } from './robots.js';

const PAGE_SIZE = 10_000;
const pageQuery = z.object({ page: z.coerce.number().int().min(1).max(1e6).optional() });

@ApiExcludeController()
@Controller()
export class SitemapController {
  constructor(
    private readonly harvests: Harvests,
    private readonly links: Links,
  ) {}

  @Get('robots.txt')
  @Allow('as-visitor')
  robots(@Res() response: Response): void {
    response.writeHead(200, { 'Content-Type': 'text/plain; charset=utf-8' }).end(robotsText(this.links.base));
  }

  /** Without `page`, the index of the pages. */
  @Get('sitemap.xml')
  @Allow('as-visitor')
  async sitemap(
    @Query({ schema: pageQuery }) { page }: z.infer<typeof pageQuery>,
    @Res() response: Response,
  ): Promise<void> {
    const [root, entries] = page ? ['urlset', await this.urls(page)] : ['sitemapindex', await this.pages()];
    response.writeHead(200, { 'Content-Type': 'application/xml; charset=utf-8' })
      .end(`<?xml version="1.0" encoding="UTF-8"?>
<${root} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">
${entries.join('\n')}
</${root}>
`);
  }

  private async pages(): Promise<string[]> {
    const length = Math.max(Math.ceil((await this.harvests.countPublic()) / PAGE_SIZE), 1);
    return Array.from(
      { length },
      (_, at) => `<sitemap>${element('loc', `${this.links.base}/sitemap.xml?page=${at + 1}`)}</sitemap>`,
    );
  }

  private async urls(page: number): Promise<string[]> {
    const rows = await this.harvests.slicePublic((page - 1) * PAGE_SIZE, PAGE_SIZE);
    return [
      ...(page === 1 ? [element('loc', `${this.links.base}/`)] : []),
      ...rows.map(
        ({ pid, datestamp }) => element('loc', this.links.landing(pid)) + element('lastmod', datestamp),
      ),
    ].map((content) => `<url>${content}</url>`);
  }
}
