import { Controller, Get } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { z } from 'zod';
import { Operation } from './operation.js';

@ApiTags('Health')
@Controller('health')
export class HealthController {
  // The server listens only once recovery is over, so any answer means that it is ready.
  @Get()
  @Operation({
    summary: 'Tell that the server is ready',
    access: 'anyone',
    returns: z.object({ status: z.literal('ok') }),
  })
  read() {
    return { status: 'ok' };
  }
}
