import { createHash, timingSafeEqual } from 'node:crypto';
import { Controller, Get, Req, Res } from '@nestjs/common';
import { ApiExcludeEndpoint, ApiTags } from '@nestjs/swagger';
import { accountOf, denied } from '@scrinium/model';
import { Health, Settings } from '@scrinium/repository';
import { z } from 'zod';
import { AccessGuard } from '../http/access.guard.js';
import type { Request, Response } from '../http/exchange.js';
import { Metrics } from '../http/metrics.js';
import { Route } from '../http/route.js';
import { Operation } from './operation.js';

const returns = z.object({ status: z.literal('ok') });
const hashOf = (text: string): Buffer => createHash('sha256').update(text).digest();

@ApiTags('Health')
@Controller()
export class HealthController {
  constructor(
    private readonly health: Health,
    private readonly metrics: Metrics,
    private readonly guard: AccessGuard,
    private readonly settings: Settings,
  ) {}

  @Get(['health', 'health/ready'])
  @Operation({
    summary: 'Tell that the server, its database and its storage are ready',
    access: 'as-visitor',
    returns,
  })
  async read() {
    await this.health.demandReady();
    return { status: 'ok' };
  }

  @Get('health/live')
  @Operation({ summary: 'Tell that the process answers', access: 'as-visitor', returns })
  live() {
    return { status: 'ok' };
  }

  @Route('GET', 'metrics', 'as-visitor')
  @ApiExcludeEndpoint()
  async readMetrics(@Req() request: Request, @Res() response: Response): Promise<void> {
    const { metricsToken } = this.settings;
    const hasToken =
      metricsToken !== undefined &&
      timingSafeEqual(hashOf(request.headers.authorization ?? ''), hashOf(`Bearer ${metricsToken}`));
    const { caller } = hasToken ? { caller: undefined } : await this.guard.identify(request);
    if (!hasToken && !accountOf(caller)?.admin)
      throw denied(caller, 'The metrics are for admins, and for SCRINIUM_METRICS_TOKEN.');
    const { type, text } = await this.metrics.read();
    response.writeHead(200, { 'Content-Type': type }).end(text);
  }
}
