import { All, Controller, Param, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { type Caller, parsePid, pidInUrl, ScriniumError } from '@scrinium/model';
import { EditionLists, Links } from '@scrinium/repository';
import { Allow, Who } from '../http/access.guard.js';
import { isPhaidraPath, redirect, type Request, type Response } from '../http/exchange.js';
import { leftOut, Route } from '../http/route.js';
import { isLeftOut } from './left-out.js';

/** The addresses that PHAIDRA's site has outside its API, and what is left out of that. */
@ApiExcludeController()
@Controller()
export class PhaidraSiteController {
  constructor(
    private readonly editions: EditionLists,
    private readonly links: Links,
  ) {}

  @Route('GET', ['open/:pid', 'view/:pid'], 'as-visitor')
  open(@Param('pid') pid: string, @Res() response: Response): void {
    redirect(response, 301, this.links.persistent(parsePid(pid)));
  }

  @Route('GET', 'download/:pid', 'as-visitor')
  download(@Param('pid') pid: string, @Res() response: Response): void {
    redirect(response, 301, `${this.links.base}/api/object/${pidInUrl(parsePid(pid))}/download`);
  }

  @Route('GET', ':pid/latest', 'anyone')
  async latest(@Who() caller: Caller, @Param('pid') pid: string, @Res() response: Response): Promise<void> {
    redirect(response, 301, this.links.landing(await this.editions.newest(caller, pid)));
  }

  @All('api/*rest')
  @Allow('as-visitor')
  other(@Req() { path, method }: Request, @Res() response: Response): void {
    if (method === 'OPTIONS' && isPhaidraPath(path)) response.end();
    else
      throw isLeftOut(path)
        ? leftOut(`PHAIDRA's ${path}`)
        : new ScriniumError('not-found', `Cannot ${method ?? ''} ${path}`);
  }
}
