import { Controller, Get, Param, Query, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { PRESENTATION_CONTEXT, searchContextOf } from '@scrinium/metadata';
import { isPid, quoted, ScriniumError } from '@scrinium/model';
import {
  Access,
  type Bytes,
  bytesOfText,
  ContentSearch,
  Links,
  Manifests,
  type ObjectView,
  Pictures,
  type Streamed,
  useOfCut,
} from '@scrinium/repository';
import { z } from 'zod';
import { Allow } from '../http/access.guard.js';
import { clientOf } from '../http/client.js';
import { Counting } from '../http/counting.js';
import { deliver } from '../http/deliver.js';
import type { Request, Response } from '../http/exchange.js';
import { contextOf, imageInfo, profileOf } from './image-info.js';
import { type ApiVersion, canonicalPath, type ImageSegments, parseImageRequest } from './image-request.js';

/** The Image API 3 and 2.1, Presentation 3 manifests, and Content Search. */
@ApiExcludeController()
@Controller('iiif/:version/:id')
export class IiifController {
  constructor(
    private readonly access: Access,
    private readonly pictures: Pictures,
    private readonly manifests: Manifests,
    private readonly contentSearch: ContentSearch,
    private readonly links: Links,
    private readonly counting: Counting,
  ) {}

  @Get()
  @Allow('anyone')
  async base(@Req() request: Request, @Res() response: Response): Promise<void> {
    const { pid, page, version } = addressOf(request);
    await this.access.view(request.caller, pid);
    response
      .writeHead(303, {
        Location: `${this.links.for(request.caller).image(pid, page, version)}/info.json`,
      })
      .end();
  }

  @Get('info.json')
  @Allow('anyone')
  async info(@Req() request: Request, @Res() response: Response): Promise<void> {
    const { pid, page, version } = addressOf(request);
    const picture = await this.open(request, pid, page);
    const info = JSON.stringify(
      imageInfo(this.links.for(request.caller).image(pid, page, version), picture, version),
    );
    response.setHeader('Link', `<${profileOf(version)}>;rel="profile"`);
    await sendJsonLd(
      request,
      response,
      bytesOfText(info, 'application/json', picture.isPublic),
      contextOf(version),
      version === 3,
    );
  }

  @Get(['manifest', 'collection'])
  @Allow('anyone')
  async manifest(@Req() request: Request, @Res() response: Response): Promise<void> {
    const manifest = await this.manifests.of(await this.presented(request), clientOf(request));
    await sendJsonLd(request, response, manifest, PRESENTATION_CONTEXT, true);
  }

  @Get('canvas/:page/text')
  @Allow('anyone')
  async text(
    @Param('page', { schema: z.coerce.number().int().min(1) }) page: number,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    const text = await this.manifests.textOn(await this.presented(request), page, clientOf(request));
    await sendJsonLd(request, response, text, PRESENTATION_CONTEXT, true);
  }

  @Get('search/:edition')
  @Allow('anyone')
  async search(
    @Param('edition') edition: string,
    @Query({ schema: z.record(z.string(), z.string()) }) query: Record<string, string>,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    const version = ([1, 2] as const).find((known) => String(known) === edition);
    if (!version) throw new ScriniumError('not-found', 'Content Search is served in versions 1 and 2.');
    const page = await this.contentSearch.answer(
      await this.presented(request),
      version,
      query,
      clientOf(request),
    );
    await sendJsonLd(request, response, page, searchContextOf(version), version === 2);
  }

  @Get(':region/:size/:rotation/:file')
  @Allow('anyone')
  async image(@Req() request: Request, @Res() response: Response): Promise<void> {
    const { pid, page, version } = addressOf(request);
    const picture = await this.open(request, pid, page);
    const cut = parseImageRequest(request.params as ImageSegments, picture, version);
    const image = await picture.render(cut);
    const canonical = `${this.links.for(request.caller).image(pid, page, version)}/${canonicalPath(cut, picture, version)}`;
    response.setHeader('Link', `<${canonical}>;rel="canonical", <${profileOf(version)}>;rel="profile"`);
    this.counting.note(request, picture.view, useOfCut(cut, picture));
    await deliver(request, response, image);
  }

  /** The object whose manifest, or a part of that, is asked for. */
  private presented(request: Request): Promise<ObjectView> {
    const { pid, page, version } = addressOf(request);
    if (version !== 3 || page > 1)
      throw new ScriniumError('not-found', `The manifest is at ${this.links.manifest(pid)}.`);
    return this.access.view(request.caller, pid);
  }

  private open(request: Request, pid: string, page: number) {
    return this.pictures.open(request.caller, pid, page, undefined, clientOf(request));
  }
}

/** The identifier is a PID, or `o:1;2` for its second page. */
function addressOf(request: Request): {
  pid: string;
  page: number;
  version: ApiVersion;
} {
  const { version, id } = request.params as { version: string; id: string };
  if (version !== '2' && version !== '3')
    throw new ScriniumError('not-found', 'IIIF is served under /iiif/3 and /iiif/2.');
  const [, pid = '', page = '1'] = /^([^;]+)(?:;([1-9]\d{0,6}))?$/.exec(id) ?? [];
  if (!isPid(pid)) throw new ScriniumError('not-found', `There is no image ${quoted(id)}.`);
  return { pid, page: Number(page), version: version === '2' ? 2 : 3 };
}

/** Where the Accept header names neither, version 3 prefers JSON-LD and version 2 plain JSON. */
async function sendJsonLd(
  request: Request,
  response: Response,
  json: Bytes | Streamed,
  context: string,
  isPreferred: boolean,
): Promise<void> {
  const { accept = '' } = request.headers;
  const isJsonLd =
    accept.includes('application/ld+json') || (isPreferred && !accept.includes('application/json'));
  response.setHeader('Vary', 'Accept');
  await deliver(
    request,
    response,
    isJsonLd
      ? {
          ...json,
          mimeType: `application/ld+json;profile="${context}"`,
          ...('tag' in json && { tag: `${json.tag}-ld` }),
        }
      : json,
  );
}
