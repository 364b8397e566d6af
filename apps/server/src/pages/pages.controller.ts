import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Controller, Get, Param, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { type Caller, isPid, quoted, ScriniumError } from '@scrinium/model';
import { Access, Links, PACKAGE_ROOT } from '@scrinium/repository';
import { Allow, Who } from '../http/access.guard.js';
import type { Response } from '../http/exchange.js';

const POLICY =
  "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";

@ApiExcludeController()
@Controller()
export class PagesController {
  constructor(
    private readonly access: Access,
    private readonly links: Links,
  ) {}

  @Get()
  @Allow('anyone')
  async home(@Res() response: Response): Promise<void> {
    await send(response, 'index.html', 'text/html');
  }

  /** The persistent link. */
  @Get(':pid')
  @Allow('anyone')
  async resolve(@Who() caller: Caller, @Param('pid') pid: string, @Res() response: Response): Promise<void> {
    if (!isPid(pid)) throw new ScriniumError('not-found', `There is no page ${quoted(pid)}.`);
    await this.access.view(caller, pid);
    response.writeHead(303, { Location: this.links.object(pid) }).end();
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
