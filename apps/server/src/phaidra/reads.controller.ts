import { Controller, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { identifierText, parseXml, rightsJsonOf, type XmlElement } from '@scrinium/metadata';
import { findDatastream, ScriniumError } from '@scrinium/model';
import {
  Access,
  Annotations,
  DatastreamReads,
  Descriptions,
  type MetadataFormat,
  type ObjectView,
  Settings,
  Statistics,
  VIEW,
} from '@scrinium/repository';
import { Counting } from '../http/counting.js';
import { deliver } from '../http/deliver.js';
import { parameterOf, type Request, type Response } from '../http/exchange.js';
import { Route } from '../http/route.js';
import { hasRecord, SearchDocuments } from './documents.js';
import { OK } from './envelope.js';
import { Info } from './info.js';
import { statsOf } from './stats.controller.js';

/** An object's properties and description. */
@ApiExcludeController()
@Controller('api/object/:pid')
export class PhaidraReadsController {
  constructor(
    private readonly access: Access,
    private readonly info: Info,
    private readonly documents: SearchDocuments,
    private readonly descriptions: Descriptions,
    private readonly reads: DatastreamReads,
    private readonly annotations: Annotations,
    private readonly settings: Settings,
    private readonly counting: Counting,
    private readonly statistics: Statistics,
  ) {}

  @Route('GET', 'info', 'anyone')
  async readInfo(@Req() request: Request) {
    const view = await this.viewed(request);
    const stats =
      parameterOf(request, 'mode') === 'full' ? await statsOf(this.statistics.of(view)) : undefined;
    return { ...OK, info: { ...(await this.info.of(view)), stats } };
  }

  @Route('GET', 'state', 'anyone')
  async state(@Req() request: Request, @Res({ passthrough: true }) response: Response) {
    const { state } = (await this.view(request)).object.record;
    const status = state === 'Active' ? 200 : 302;
    response.status(status);
    return { status, state };
  }

  @Route('GET', 'cmodel', 'anyone')
  async model(@Req() request: Request) {
    return { ...OK, cmodel: (await this.view(request)).object.record.model };
  }

  @Route('GET', 'id', 'anyone')
  async identifiers(@Req() request: Request) {
    return {
      ...OK,
      ids: (await this.descriptions.identifiers(await this.view(request))).map(identifierText),
    };
  }

  @Route('GET', 'metadata', 'anyone')
  async metadata(@Req() request: Request) {
    const view = await this.viewed(request);
    return {
      ...OK,
      metadata: { ...(await this.info.metadata(view)), ...(await this.info.privateMetadata(view)) },
    };
  }

  @Route('GET', ['jsonld', 'json-ld'], 'anyone')
  async record(@Req() request: Request, @Res() response: Response): Promise<void> {
    const view = await this.viewed(request);
    const hasContext = request.path.includes('/json-ld') || parameterOf(request, 'header') === '1';
    if (!hasContext && !hasRecord(view)) return void response.json(await this.descriptions.recordOf(view));
    const record = await (hasContext
      ? this.descriptions.as(view, 'json-ld')
      : this.reads.from(view, 'JSON-LD', view.object.version));
    await deliver(request, response, { ...record, mimeType: 'application/json', filename: undefined });
  }

  @Route('GET', 'rights', 'anyone')
  async rights(@Req() request: Request) {
    const view = await this.view(request);
    view.demand('inspect');
    return { alerts: [], metadata: { ...OK, rights: rightsJsonOf(view.object.rules) } };
  }

  @Route('GET', 'annotations', 'anyone')
  async readAnnotations(@Req() request: Request) {
    const view = await this.view(request);
    const all = await this.annotations.read(view);
    if (!findDatastream(view.object.record, 'ANNOTATIONS'))
      throw new ScriniumError('not-found', 'It has no annotations.');
    const entries = all.map(({ id, page, ...fields }) => {
      const given = Object.entries({ ...fields, ...(page > 1 && { page }) }).filter(
        ([name, value]) => name !== 'title' || value,
      );
      return [id, Object.fromEntries(given.map(([name, value]) => [name, String(value)]))] as const;
    });
    return { metadata: { ...OK, annotations: Object.fromEntries(entries) } };
  }

  @Route('GET', ['dc', 'index/dc'], 'anyone')
  async dublinCore(@Req() request: Request, @Res() response: Response): Promise<void> {
    const format =
      parameterOf(request, 'format') ??
      (request.headers.accept?.startsWith('application/json') ? 'json' : 'xml');
    if (format !== 'json') return this.send(request, response, 'dc');
    response.json({ status: 200, metadata: { dc: treeOf(await this.parsed(request, 'dc'), 'ui_value') } });
  }

  @Route('GET', 'datacite', 'anyone')
  async dataCite(@Req() request: Request, @Res() response: Response): Promise<void> {
    const format =
      parameterOf(request, 'format') ?? (/^\w+\/xml/.test(request.headers.accept ?? '') ? 'xml' : 'json');
    if (format === 'xml') return this.send(request, response, 'datacite');
    const elements = treeOf(await this.parsed(request, 'datacite'), 'value');
    response.json({ ...OK, datacite: { status: 'OK', errors: [], data: {}, datacite_elements: elements } });
  }

  @Route('GET', ['openaire', 'edm', 'lom'], 'anyone')
  forAggregators(@Req() request: Request, @Res() response: Response): Promise<void> {
    return this.send(request, response, request.path.split('/')[4] as MetadataFormat);
  }

  @Route('GET', 'index', 'anyone')
  async document(@Req() request: Request) {
    return { status: 200, index: await this.documents.of(await this.view(request)) };
  }

  @Route('GET', 'index/members', 'anyone')
  async memberDocuments(@Req() request: Request) {
    const view = await this.view(request);
    const { hasmember = [] } = await this.documents.outbound(view, (field) => field === 'hasmember');
    return { ...OK, members: await this.info.documentsOf(view, hasmember) };
  }

  @Route('GET', 'index/relationships', 'anyone')
  async relatedDocuments(@Req() request: Request) {
    return { ...OK, ...(await this.info.related(await this.view(request))) };
  }

  @Route('GET', 'relationships', 'anyone')
  async relationships(@Req() request: Request) {
    return { ...OK, relationships: await this.documents.outbound(await this.view(request)) };
  }

  private view({ caller, params }: Request): Promise<ObjectView> {
    return this.access.view(caller, String(params.pid));
  }

  /** For the description, whose reading counts as a view. */
  private async viewed(request: Request): Promise<ObjectView> {
    const view = await this.view(request);
    this.counting.note(request, view, VIEW);
    return view;
  }

  private async send(request: Request, response: Response, format: MetadataFormat): Promise<void> {
    await deliver(request, response, await this.descriptions.as(await this.viewed(request), format));
  }

  private async parsed(request: Request, format: 'dc' | 'datacite'): Promise<XmlElement> {
    const xml = await this.descriptions.xml(await this.viewed(request), format);
    return parseXml(Buffer.from(xml), format, { ...this.settings.limits, metadataBytes: Infinity });
  }
}

function treeOf({ children }: XmlElement, key: string): object[] {
  return children.map((child) => ({
    xmlname: child.name,
    ...(child.children.length > 0 ? { children: treeOf(child, key) } : { [key]: child.text }),
    attributes: [...child.attributes].map(([name, value]) => ({
      xmlname: name === 'lang' ? 'xml:lang' : name,
      [key]: value,
    })),
  }));
}
