import { Controller, Param, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { Access, type ObjectView, type Report, Statistics } from '@scrinium/repository';
import type { Request, Response } from '../http/exchange.js';
import { leftOut, Route } from '../http/route.js';
import { OK } from './envelope.js';

/** These stand where a PID would, and are about the whole site. */
const OF_THE_SITE = ['aggregates', 'disciplines', 'myobjects'];
/** PHAIDRA's chart is by country, which is not known here. This is Matomo's code for that. */
const NO_COUNTRY = 'xx';

export async function statsOf(report: Report) {
  const { views, downloads } = await report.summary('year');
  return { downloads, detail_page: views };
}

@ApiExcludeController()
@Controller('api/stats/:pid')
export class PhaidraStatsController {
  constructor(
    private readonly access: Access,
    private readonly statistics: Statistics,
  ) {}

  @Route('GET', '', 'anyone')
  async totals(@Req() request: Request, @Param('pid') pid: string) {
    return { ...OK, stats: await statsOf(this.statistics.of(await this.view(request, pid))) };
  }

  @Route('GET', ['downloads', 'detail_page'], 'anyone')
  async total(@Req() request: Request, @Param('pid') pid: string, @Res() response: Response): Promise<void> {
    const { stats } = await this.totals(request, pid);
    response.setHeader('Content-Type', 'text/plain; charset=utf-8');
    response.end(String(request.path.includes('/downloads') ? stats.downloads : stats.detail_page));
  }

  @Route('GET', 'chart', 'anyone')
  async chart(@Req() request: Request, @Param('pid') pid: string) {
    const { series } = await this.statistics.of(await this.view(request, pid)).summary('day');
    const daysOf = (metric: 'views' | 'downloads') => {
      const days = series.filter((day) => day[metric] > 0).map((day) => [day.date, day[metric]] as const);
      return days.length > 0 ? { [NO_COUNTRY]: Object.fromEntries(days) } : {};
    };
    return { ...OK, stats: { downloads: daysOf('downloads'), detail_page: daysOf('views') } };
  }

  private view({ caller, path }: Request, pid: string): Promise<ObjectView> {
    if (OF_THE_SITE.includes(pid)) throw leftOut(`PHAIDRA's ${path}`, 'Use /api/v1/statistics.');
    return this.access.view(caller, pid);
  }
}
