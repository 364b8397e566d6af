import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { Controller, Get, Param, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { ignoreMissing, quoted, ScriniumError } from '@scrinium/model';
import { Settings } from '@scrinium/repository';
import { Allow } from '../http/access.guard.js';
import type { Request, Response } from '../http/exchange.js';
import { cacheScopeOf } from '../http/share-token.js';
import { Site } from '../site/site.js';
import { WEB_FOLDER } from './shell.js';

const TYPES = new Map(
  Object.entries({
    '.js': 'text/javascript; charset=utf-8',
    '.css': 'text/css; charset=utf-8',
    '.json': 'application/json',
    '.svg': 'image/svg+xml',
    '.png': 'image/png',
    '.jpg': 'image/jpeg',
    '.jpeg': 'image/jpeg',
    '.webp': 'image/webp',
  }),
);

const typeOf = (name: string): string => TYPES.get(extname(name).toLowerCase()) ?? 'application/octet-stream';

@ApiExcludeController()
@Controller()
export class AssetsController {
  private readonly known = new Map<string, { plain: Buffer; packed: Buffer }>();

  constructor(
    private readonly settings: Settings,
    private readonly site: Site,
  ) {}

  /** An asset's name changes with its content. */
  @Get('assets/:name')
  @Allow('as-visitor')
  async asset(
    @Param('name') name: string,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    const isPlainName = /^[\w-][\w.-]{0,100}\.\w+$/.test(name);
    const load = async () =>
      isPlainName ? ignoreMissing(readFile(join(WEB_FOLDER, 'assets', name))) : undefined;
    await this.sendForGood(request, response, name, load);
  }

  /** The pages ask with the hash of the messages in the query. */
  @Get('messages/:language')
  @Allow('as-visitor')
  async messages(
    @Param('language') language: string,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    const load = () => Promise.resolve(this.site.messages.bundleOf(language)?.json);
    await this.sendForGood(request, response, `messages/${language}.json`, load);
  }

  @Get('logo')
  @Allow('as-visitor')
  async logo(@Res() response: Response): Promise<void> {
    const { logo } = this.settings;
    if (!logo) throw new ScriniumError('not-found', 'No logo is set.');
    const bytes = await readFile(logo);
    response
      .writeHead(200, {
        'Content-Type': typeOf(logo),
        'Cache-Control': `${cacheScopeOf(response)}, max-age=3600`,
      })
      .end(bytes);
  }

  private async sendForGood(
    request: Request,
    response: Response,
    name: string,
    load: () => Promise<Buffer | undefined>,
  ): Promise<void> {
    let asset = this.known.get(name);
    if (!asset) {
      const plain = await load();
      if (!plain) throw new ScriniumError('not-found', `There is no asset ${quoted(name)}.`);
      asset = { plain, packed: await promisify(gzip)(plain) };
      this.known.set(name, asset);
    }
    const takesGzip = /\bgzip\b(?!;q=0(\.0*)?(,|$))/.test(request.headers['accept-encoding'] ?? '');
    response
      .writeHead(200, {
        'Content-Type': typeOf(name),
        'Cache-Control': `${cacheScopeOf(response)}, max-age=31536000, immutable`,
        Vary: 'Accept-Encoding',
        ...(takesGzip && { 'Content-Encoding': 'gzip' }),
      })
      .end(takesGzip ? asset.packed : asset.plain);
  }
}
