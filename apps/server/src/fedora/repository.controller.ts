import { All, Controller, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { tag, type XmlNode } from '@scrinium/metadata';
import { allOf, decodeCursor, encodeCursor, not, propertyIs, ScriniumError } from '@scrinium/model';
import { Descriptions, Links, type ObjectView, Selections, Settings } from '@scrinium/repository';
import { z } from 'zod';
import { Allow } from '../http/access.guard.js';
import { clientOf } from '../http/client.js';
import { parameterOf, type Request, type Response } from '../http/exchange.js';
import { leftOut, Route } from '../http/route.js';
import { countIn, isSet } from './fedora-request.js';
import { ACCESS, sendXml, tags, TYPES } from './fedora-xml.js';
import { DC_FIELDS, parseConditions, parseTerms } from './find-query.js';

const PROPERTIES = ['pid', 'label', 'state', 'ownerId', 'cDate', 'mDate', 'dcmDate'];
const MAX_RESULTS = 1000;
const DAY_MS = 24 * 60 * 60 * 1000;

/** A token holds the whole search, so the server keeps nothing. */
const searchSchema = z.object({
  query: z.string().optional(),
  terms: z.string().optional(),
  fields: z.array(z.string()),
  limit: z.int().min(1).max(MAX_RESULTS),
  after: z.string(),
  cursor: z.int(),
});

@ApiExcludeController()
@Controller('fedora')
export class FedoraRepositoryController {
  constructor(
    private readonly selections: Selections,
    private readonly descriptions: Descriptions,
    private readonly settings: Settings,
    private readonly links: Links,
  ) {}

  @Route('GET', ['', 'describe'], 'anyone')
  describe(@Res() response: Response): void {
    const { name, namespace, adminEmail } = this.settings;
    const { repositoryId } = this.links;
    const base = `${this.links.base}/fedora`;
    const sample = `${namespace}:100`;
    const facts = [
      ...tags({ repositoryName: name, repositoryBaseURL: base, repositoryVersion: '3.8.1' }),
      tag(
        'repositoryPID',
        tags({
          'PID-namespaceIdentifier': namespace,
          'PID-delimiter': ':',
          'PID-sample': sample,
          retainPID: '*',
        }),
      ),
      tag(
        'repositoryOAI-identifier',
        tags({
          'OAI-namespaceIdentifier': repositoryId,
          'OAI-delimiter': ':',
          'OAI-sample': this.links.oaiIdentifier(sample),
        }),
      ),
      ...tags({
        'sampleSearch-URL': `${base}/objects`,
        'sampleAccess-URL': `${base}/objects/${sample}`,
        'sampleOAI-URL': `${base}/oai?verb=Identify`,
        adminEmail: adminEmail ?? `admin@${repositoryId}`,
      }),
    ];
    sendXml(response, ACCESS, tag('fedoraRepository', facts));
  }

  @Route('GET', ['objects', 'search'], 'anyone')
  async find(@Req() request: Request, @Res() response: Response): Promise<void> {
    const token = parameterOf(request, 'sessionToken');
    const asked = [...PROPERTIES, ...DC_FIELDS].filter((name) => isSet(request, name));
    const search = token
      ? decodeCursor(token, searchSchema)
      : {
          query: parameterOf(request, 'query'),
          terms: parameterOf(request, 'terms'),
          fields: asked.length > 0 ? asked : ['pid'],
          limit: Math.min(countIn(request, 'maxResults', 25), MAX_RESULTS),
          after: '',
          cursor: 0,
        };
    const { query = '', terms = '', fields, limit, after, cursor } = search;
    const where = allOf(
      parseConditions(query),
      parseTerms(terms),
      /(^|\s)state[=~]/.test(query) ? allOf() : not(propertyIs('state', 'Deleted')),
      {
        on: 'property',
        name: 'pid',
        test: { is: 'between', from: { value: after, isIncluded: false }, to: undefined },
      },
    );
    const order = [{ by: 'property', name: 'pid', isDescending: false } as const];
    const { slices } = await this.selections.select(
      request.caller,
      { where, order, offset: 0, limit: limit + 1 },
      clientOf(request),
    );
    const pids: string[] = [];
    for await (const slice of slices) pids.push(...slice);
    const results: XmlNode[] = [];
    for await (const view of this.selections.views(request.caller, pids.slice(0, limit)))
      results.push(await this.fieldsOf(view, fields));
    const session = tags({
      token: encodeCursor({ ...search, after: pids[limit - 1], cursor: cursor + limit }),
      cursor: String(cursor),
      expirationDate: new Date(Date.now() + DAY_MS).toISOString(),
    });
    sendXml(
      response,
      TYPES,
      tag('result', [
        tag('listSession', pids.length > limit ? session : undefined),
        tag('resultList', results),
      ]),
    );
  }

  @All('*rest')
  @Allow('as-visitor')
  other(@Req() { path, method }: Request): never {
    if (path.startsWith('/fedora/risearch'))
      throw leftOut('The resource index', `Send SPARQL to ${this.links.base}/sparql.`);
    if (/^\/fedora\/(services|wsdl)\b/.test(path))
      throw leftOut('SOAP', 'Use the REST API under /fedora/objects.');
    if (/^\/fedora\/(management|schema|user|objects\/[^/]+\/validate)\b/.test(path))
      throw leftOut(`Fedora's ${path}`);
    throw new ScriniumError('not-found', `Cannot ${method ?? ''} ${path}`);
  }

  private async fieldsOf(view: ObjectView, fields: string[]): Promise<XmlNode> {
    const { record } = view.object;
    const { pid, label, state, owner: ownerId, created: cDate, lastModified: mDate } = record;
    const hasDc = fields.some((name) => DC_FIELDS.includes(name));
    const dc = hasDc ? await this.descriptions.searchFieldsOf(view) : {};
    const all = [
      ...tags({ pid, label, state: state.charAt(0), ownerId, cDate, mDate, dcmDate: mDate }),
      ...DC_FIELDS.flatMap((name) =>
        [...(name === 'identifier' ? [{ value: pid }] : []), ...(dc[`dc_${name}`] ?? [])].map(({ value }) =>
          tag(name, value),
        ),
      ),
    ];
    return tag(
      'objectFields',
      all.filter(({ name }) => fields.includes(name)),
    );
  }
}
