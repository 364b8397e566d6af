import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Controller, Get, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { PACKAGE_ROOT } from '@scrinium/repository';
import { Allow } from '../http/access.guard.js';
import type { Response } from '../http/exchange.js';

const POLICY =
  "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";

@ApiExcludeController()
@Controller()
export class PagesController {
  @Get()
  @Allow('anyone')
  async home(@Res() response: Response): Promise<void> {
    await send(response, 'index.html', 'text/html');
  }

  @Get('assets/home.js')
  @Allow('anyone')
  async script(@Res() response: Response): Promise<void> {
    await send(response, 'home.js', 'text/javascript');
  }

  @Get('assets/home.css')
  @Allow('anyone')
  async style(@Res() response: Response): Promise<void> {
    await send(response, 'home.css', 'text/css');
  }
}

async function send(response: Response, name: string, type: string): Promise<void> {
  const bytes = await readFile(join(PACKAGE_ROOT, 'apps/server/public', name));
  response
    .writeHead(200, {
      'Content-Type': `${type}; charset=utf-8`,
      'Content-Security-Policy': POLICY,
    })
    .end(bytes);
}
