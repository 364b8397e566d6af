import { Controller, Param, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { tag } from '@scrinium/metadata';
import {
  type Account,
  labelFrom,
  MODEL_NAMESPACE,
  NAMESPACE_PATTERN,
  pidInUrl,
  pidToUri,
  PREDICATES,
  quoted,
} from '@scrinium/model';
import {
  FEDORA_OBJECT,
  FoxmlExports,
  FoxmlIngests,
  History,
  Links,
  Pids,
  Properties,
  Purges,
  Staging,
  VIEW,
} from '@scrinium/repository';
import { Who } from '../http/access.guard.js';
import { Counting } from '../http/counting.js';
import { deliver } from '../http/deliver.js';
import { parameterOf, redirect, type Request, type Response } from '../http/exchange.js';
import { invalidRequest, leftOut, Route } from '../http/route.js';
import { Uploads } from '../http/uploads.js';
import { FedoraReads } from './fedora-reads.js';
import { changeOf, contentOf, countIn, isSet, messageIn, momentIn, stateIn } from './fedora-request.js';
import { ACCESS, MANAGEMENT, sendText, sendXml, tags } from './fedora-xml.js';

const FOXML = 'info:fedora/fedora-system:FOXML-1.1';
const MAX_PIDS = 1000;

function demandFoxml(request: Request): void {
  const format = parameterOf(request, 'format') ?? FOXML;
  if (![FOXML, 'default', 'xml'].includes(format))
    throw leftOut(`The format ${quoted(format)}`, `Use ${FOXML}.`);
}

function namespaceIn(request: Request): string | undefined {
  const namespace = parameterOf(request, 'namespace');
  if (namespace === undefined || NAMESPACE_PATTERN.test(namespace)) return namespace;
  throw invalidRequest(`${quoted(namespace)} is no namespace for PIDs.`);
}

@ApiExcludeController()
@Controller('fedora')
export class FedoraObjectsController {
  constructor(
    private readonly reads: FedoraReads,
    private readonly history: History,
    private readonly exports: FoxmlExports,
    private readonly ingests: FoxmlIngests,
    private readonly properties: Properties,
    private readonly purges: Purges,
    private readonly pids: Pids,
    private readonly staging: Staging,
    private readonly uploads: Uploads,
    private readonly links: Links,
    private readonly counting: Counting,
  ) {}

  @Route('GET', ['objects/:pid', 'get/:pid'], 'anyone')
  async profile(@Req() request: Request, @Res() response: Response): Promise<void> {
    const view = await this.reads.view(request);
    const { pid } = view.object.record;
    const isXml = /xml/i.test(parameterOf(request, 'format') ?? '') || isSet(request, 'xml');
    if (!isXml && request.headers.accept?.includes('text/html')) {
      redirect(response, 303, this.links.landing(pid));
      return;
    }
    this.counting.note(request, view, VIEW);
    const time = momentIn(request, 'asOfDateTime');
    const { label, owner, model, relations, created, lastModified, state } = (
      await this.reads.objectAt(view, time)
    ).record;
    const models = [
      ...relations.filter(({ predicate }) => predicate === PREDICATES.hasModel).map(({ object }) => object),
      pidToUri(`${MODEL_NAMESPACE}:${model}`),
      FEDORA_OBJECT,
    ];
    const url = `${this.links.base}/fedora/objects/${pidInUrl(pid)}`;
    const facts = [
      ...tags({ objLabel: label, objOwnerId: owner }),
      tag(
        'objModels',
        models.map((uri) => tag('model', uri)),
      ),
      ...tags({
        objCreateDate: created,
        objLastModDate: lastModified,
        objDissIndexViewURL: `${url}/methods`,
        objItemIndexViewURL: `${url}/datastreams`,
        objState: state.charAt(0),
      }),
    ];
    sendXml(response, ACCESS, tag('objectProfile', facts, { pid, ...(time && { dateTime: time }) }));
  }

  @Route('GET', 'objects/:pid/versions', 'anyone')
  async versions(
    @Req() { caller }: Request,
    @Param('pid') pid: string,
    @Res() response: Response,
  ): Promise<void> {
    const { items } = await this.history.list(caller, pid, { limit: Infinity });
    sendXml(
      response,
      ACCESS,
      tag(
        'fedoraObjectHistory',
        items.map(({ created }) => tag('objectChangeDate', created)),
        { pid },
      ),
    );
  }

  @Route('GET', 'objects/:pid/objectXML', 'anyone')
  async stored(@Req() request: Request, @Res() response: Response): Promise<void> {
    await deliver(request, response, await this.exports.export(await this.reads.view(request), 'storage'));
  }

  @Route('GET', 'objects/:pid/export', 'anyone')
  async export(@Req() request: Request, @Res() response: Response): Promise<void> {
    demandFoxml(request);
    const context = parameterOf(request, 'context') ?? 'public';
    if (!['public', 'migrate', 'archive', 'default'].includes(context))
      throw invalidRequest('The context is public, migrate or archive.');
    await deliver(
      request,
      response,
      await this.exports.export(await this.reads.view(request), context === 'archive' ? context : 'public'),
    );
  }

  @Route('POST', 'objects/nextPID', 'signed-in')
  async nextPids(@Req() request: Request, @Res() response: Response): Promise<void> {
    const count = countIn(request, 'numPIDs', 1);
    const pids: string[] = [];
    if (count > MAX_PIDS) throw invalidRequest(`At most ${MAX_PIDS} PIDs are given at a time.`);
    while (pids.length < count) pids.push(await this.pids.mint(namespaceIn(request)));
    sendXml(
      response,
      MANAGEMENT,
      tag(
        'pidList',
        pids.map((pid) => tag('pid', pid)),
      ),
    );
  }

  @Route('POST', 'objects/:pid', 'signed-in')
  async ingest(
    @Who() caller: Account,
    @Param('pid') asked: string,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    demandFoxml(request);
    const given = {
      pid: asked === 'new' ? undefined : asked,
      namespace: namespaceIn(request),
      label: parameterOf(request, 'label'),
      owner: parameterOf(request, 'ownerId'),
      state: stateIn(request, 'state'),
      message: messageIn(request),
    };
    const { object } = await this.staging.receiving(async (intake) =>
      this.ingests.ingest(
        caller,
        { ...given, foxml: (await contentOf(request, this.uploads, intake))?.staged },
        intake,
      ),
    );
    const { pid } = object.record;
    response.status(201).setHeader('Location', `${this.links.base}/fedora/objects/${pidInUrl(pid)}`);
    sendText(response, pid);
  }

  @Route('PUT', 'objects/:pid', 'signed-in')
  async modify(@Req() request: Request, @Res() response: Response): Promise<void> {
    const change = changeOf(request);
    const label = parameterOf(request, 'label');
    const owner = parameterOf(request, 'ownerId');
    const changes = {
      label: label && labelFrom(label),
      owner,
      state: stateIn(request, 'state'),
      makesAccount: true,
    };
    sendText(response, (await this.properties.change(change, changes)).object.record.lastModified);
  }

  @Route('DELETE', 'objects/:pid', 'signed-in')
  async purge(@Req() request: Request, @Res() response: Response): Promise<void> {
    await this.purges.purgeOrDelete(changeOf(request));
    sendText(response, new Date().toISOString());
  }
}
