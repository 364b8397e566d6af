import { text } from 'node:stream/consumers';
import { Controller, Param, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { textsUnder } from '@scrinium/metadata';
import { parseWith } from '@scrinium/model';
import {
  Access,
  bytesOfText,
  DatastreamReads,
  Descriptions,
  downloadOf,
  Links,
  Manifests,
  type ObjectView,
  PREVIEW,
  Thumbnails,
  useOfDatastream,
} from '@scrinium/repository';
import { z } from 'zod';
import { clientOf } from '../http/client.js';
import { Counting } from '../http/counting.js';
import { deliver } from '../http/deliver.js';
import { parameterOf, type Request, type Response } from '../http/exchange.js';
import { Route } from '../http/route.js';
import { Shell } from '../pages/shell.js';
import { OK } from './envelope.js';

const RAW: Record<string, string> = {
  octets: 'OCTETS',
  jsonldprivate: 'JSON-LD-PRIVATE',
  fulltext: 'FULLTEXT',
};
const side = z.coerce.number().int().min(1).optional();
const DEFAULT_BOX = { width: 120 };
/** The addresses of a stored manifest move with the repository. */
const OWN_ADDRESS = /https?:\/\/[^/"]+\/api(?=\/(?:object\/|imageserver|iiif\/))/g;

@ApiExcludeController()
@Controller('api')
export class PhaidraContentController {
  constructor(
    private readonly access: Access,
    private readonly reads: DatastreamReads,
    private readonly descriptions: Descriptions,
    private readonly thumbnails: Thumbnails,
    private readonly manifests: Manifests,
    private readonly shell: Shell,
    private readonly links: Links,
    private readonly counting: Counting,
  ) {}

  @Route('GET', ['object/:pid/get', 'object/:pid/download'], 'anyone')
  async file(@Req() request: Request, @Res() response: Response): Promise<void> {
    const view = await this.view(request);
    const isWeb =
      parameterOf(request, 'trywebversion') === '1' && view.datastreams.some(({ id }) => id === 'WEBVERSION');
    const id = isWeb ? 'WEBVERSION' : 'OCTETS';
    const content = await this.reads.from(view, id);
    this.counting.note(request, view, downloadOf(id));
    const [named] = isWeb ? [] : textsUnder(await this.descriptions.recordOf(view), 'ebucore:filename');
    await deliver(
      request,
      response,
      { ...content, ...(named && { filename: named.value }) },
      request.path.includes('/download'),
    );
  }

  @Route(
    'GET',
    ['object/:pid/datastream/:id', ...Object.keys(RAW).map((name) => `object/:pid/${name}`)],
    'anyone',
  )
  async datastream(
    @Req() request: Request,
    @Res() response: Response,
    @Param('id') asked?: string,
  ): Promise<void> {
    const id = asked ?? RAW[request.path.split('/')[4] ?? ''] ?? '';
    const view = await this.view(request);
    const content = await this.reads.from(view, id, id === 'JSON-LD' ? view.object.version : undefined);
    this.counting.note(request, view, useOfDatastream(id));
    await deliver(
      request,
      response,
      id === 'LINK' && 'url' in content ? bytesOfText(content.url, 'text/plain', content.isPublic) : content,
    );
  }

  @Route('GET', ['object/:pid/resourcelink/get', 'object/:pid/resourcelink/redirect'], 'anyone')
  async link(@Req() request: Request, @Res() response: Response): Promise<void> {
    const view = await this.view(request);
    const link = await this.reads.from(view, 'LINK');
    if ('url' in link && request.path.includes('/resourcelink/get'))
      return void response.json({ ...OK, resourcelink: link.url });
    this.counting.note(request, view, downloadOf('LINK'));
    await deliver(request, response, link);
  }

  @Route('GET', 'object/:pid/thumbnail', 'anyone')
  async thumbnail(@Req() request: Request, @Res() response: Response): Promise<void> {
    const view = await this.view(request);
    const [width, height] = ['w', 'h'].map((name) =>
      parseWith(side, parameterOf(request, name), `"${name}"`),
    );
    const box = (width ?? height) ? { width, height } : DEFAULT_BOX;
    const waiter = clientOf(request);
    const image = view.may('read')
      ? this.thumbnails.of(view, box, 'png', waiter)
      : this.thumbnails.icon('padlock', box, 'png', false, waiter);
    await deliver(request, response, await image);
  }

  @Route('GET', 'object/:pid/preview', 'anyone')
  async preview(@Req() request: Request, @Res() response: Response): Promise<void> {
    const view = await this.view(request);
    view.demand('read');
    this.counting.note(request, view, PREVIEW);
    this.shell.send(response, { title: view.object.record.label, isUnlisted: true, mayBeFramed: true });
  }

  @Route('GET', 'object/:pid/iiifmanifest', 'anyone')
  async manifest(@Req() request: Request, @Res() response: Response): Promise<void> {
    const manifest = await this.manifests.of(await this.view(request), clientOf(request));
    if (!('open' in manifest)) return deliver(request, response, manifest);
    const body = await manifest.open();
    const json = (Buffer.isBuffer(body) ? body.toString() : await text(body)).replace(
      OWN_ADDRESS,
      () => `${this.links.for(request.caller).base}/api`,
    );
    await deliver(request, response, bytesOfText(json, manifest.mimeType, manifest.isPublic));
  }

  private view({ caller, params }: Request): Promise<ObjectView> {
    return this.access.view(caller, String(params.pid));
  }
}
