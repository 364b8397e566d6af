import { Controller, Param, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { tag } from '@scrinium/metadata';
import { pidInUrl } from '@scrinium/model';
import { Disseminators, Links, parametersOf, useOfDatastream, useOfDisseminator } from '@scrinium/repository';
import { clientOf } from '../http/client.js';
import { Counting } from '../http/counting.js';
import { deliver } from '../http/deliver.js';
import { parameterOf, redirect, type Request, type Response } from '../http/exchange.js';
import { leftOut, Route } from '../http/route.js';
import { FedoraReads } from './fedora-reads.js';
import { isSet, parseMoment } from './fedora-request.js';
import { ACCESS, sendXml } from './fedora-xml.js';

const SERVICE = 'scrinium:disseminators';
const SYSTEM = 'fedora-system:3';

/** Fedora's own methods and those of the older PHAIDRA, with the paths that do the same. */
const MOVED = new Map([
  [`${SYSTEM}/viewObjectProfile`, '/fedora/objects/{pid}'],
  [`${SYSTEM}/viewMethodIndex`, '/fedora/objects/{pid}/methods'],
  [`${SYSTEM}/viewItemIndex`, '/fedora/objects/{pid}/datastreams'],
  [`${SYSTEM}/viewDublinCore`, '/fedora/objects/{pid}/datastreams/DC/content'],
  ['bdef:Content/get', '/api/object/{pid}/get'],
  ['bdef:Content/download', '/api/object/{pid}/download'],
  ['bdef:Asset/view', '/detail/{pid}'],
  ['bdef:Book/view', '/detail/{pid}'],
]);

/** Disseminators as methods, and the `/fedora/get/…` addresses. */
@ApiExcludeController()
@Controller('fedora')
export class FedoraMethodsController {
  constructor(
    private readonly reads: FedoraReads,
    private readonly disseminators: Disseminators,
    private readonly links: Links,
    private readonly counting: Counting,
  ) {}

  @Route('GET', ['objects/:pid/methods', 'objects/:pid/methods/:service'], 'anyone')
  async list(
    @Req() request: Request,
    @Param('pid') pid: string,
    @Res() response: Response,
    @Param('service') asked?: string,
  ): Promise<void> {
    const own = this.disseminators.namesFor(await this.reads.view(request)).map((name) => {
      const parameters = parametersOf(name).map((parmName) =>
        tag('methodParm', '', { parmName, parmDefaultValue: '', parmRequired: 'false', parmLabel: parmName }),
      );
      return tag('method', parameters, { name });
    });
    const system = [...MOVED.keys()]
      .filter((key) => key.startsWith(SYSTEM))
      .map((key) => tag('method', '', { name: key.replace(/.*\//, '') }));
    const services = [tag('sDef', own, { pid: SERVICE }), tag('sDef', system, { pid: SYSTEM })];
    const listed = services.filter(({ attributes }) => (asked ?? attributes.pid) === attributes.pid);
    sendXml(response, ACCESS, tag('objectMethods', listed, { pid, baseURL: `${this.links.base}/fedora/` }));
  }

  /** A method is known by its name, whichever service a link gives for it. */
  @Route(
    'GET',
    [
      'objects/:pid/methods/:first/:second',
      'get/:pid/:first',
      'get/:pid/:first/:second',
      'get/:pid/:first/:second/:time',
    ],
    'anyone',
  )
  async get(@Req() request: Request, @Res() response: Response): Promise<void> {
    const {
      pid = '',
      first = '',
      second,
      time = parameterOf(request, 'asOfDateTime'),
    } = request.params as Record<string, string | undefined>;
    const view = await this.reads.view(request);
    if (!first.includes(':') && request.path.startsWith('/fedora/get/')) {
      this.counting.note(request, view, useOfDatastream(first));
      return deliver(
        request,
        response,
        await this.reads.content(view, first, second && parseMoment(second)),
        isSet(request, 'download'),
      );
    }
    if (time && parseMoment(time) < view.object.record.lastModified)
      throw leftOut('A dissemination of an earlier version', 'Read its datastream.');
    const moved = MOVED.get(`${first}/${second ?? ''}`);
    if (moved) {
      redirect(response, 302, this.links.base + moved.replace('{pid}', pidInUrl(pid)));
      return;
    }
    this.counting.note(request, view, useOfDisseminator(second ?? '', request.query, false));
    await deliver(
      request,
      response,
      await this.disseminators.disseminate(view, second ?? '', request.query, clientOf(request)),
    );
  }
}
