import { unescape } from 'node:querystring';
import { Controller, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { isPid, pidInUrl, quoted, ScriniumError } from '@scrinium/model';
import { bytesOfText, Links, Pictures, useOfCut } from '@scrinium/repository';
import { clientOf } from '../http/client.js';
import { Counting } from '../http/counting.js';
import { deliver } from '../http/deliver.js';
import { queryOf, type Request, type Response } from '../http/exchange.js';
import { invalidRequest, leftOut, Route } from '../http/route.js';
import { imageInfo } from '../iiif/image-info.js';
import { parseImageRequest } from '../iiif/image-request.js';

@ApiExcludeController()
@Controller('api')
export class PhaidraImageServerController {
  constructor(
    private readonly pictures: Pictures,
    private readonly links: Links,
    private readonly counting: Counting,
  ) {}

  /** The image is named in the query: `?IIIF=o:42.tif/info.json`. */
  @Route('GET', 'imageserver', 'anyone')
  async image(@Req() request: Request, @Res() response: Response): Promise<void> {
    const query = `&${queryOf(request)}`;
    const asked = /&IIIF=([^&]*)/.exec(query)?.[1];
    if (asked === undefined)
      throw /&(FIF|Zoomify|DeepZoom)=/.test(query)
        ? leftOut('The IIP protocol, with Zoomify and DeepZoom,', 'Use ?IIIF=.')
        : invalidRequest('Give the parameter IIIF.');
    const [name = '', ...rest] = unescape(asked).replace(/^\//, '').split('/');
    const stem = name.replace(/\.tif$/, '');
    const [, pid = stem, id] = /^(.+:\d+)_(.+)$/.exec(stem) ?? [];
    if (!isPid(pid)) throw new ScriniumError('not-found', `There is no image ${quoted(name)}.`);
    const picture = await this.pictures.open(request.caller, pid, 1, id, clientOf(request));
    const [region = 'info.json', size = '', rotation = '', file = ''] = rest;
    const base = `${this.links.for(request.caller).base}/api/imageserver?IIIF=${pidInUrl(stem)}.tif`;
    if (['info.json', ''].includes(region)) {
      const info = JSON.stringify(imageInfo(base, picture, 2));
      return deliver(request, response, bytesOfText(info, 'application/json', picture.isPublic));
    }
    const segments = { region, size, rotation, file: file.replace(/^native\./, 'default.') };
    const cut = parseImageRequest(segments, picture, 2);
    this.counting.note(request, picture.view, useOfCut(cut, picture));
    await deliver(request, response, await picture.render(cut));
  }
}
