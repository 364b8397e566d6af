import { Controller, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { csvLine } from '@scrinium/exchange';
import {
  allOf,
  anyOf,
  type Caller,
  type Condition,
  not,
  type Order,
  propertyIs,
  quoted,
} from '@scrinium/model';
import { ContentModels, Selections } from '@scrinium/repository';
import { clientOf } from '../http/client.js';
import { deliver } from '../http/deliver.js';
import type { Request, Response } from '../http/exchange.js';
import { Route } from '../http/route.js';
import { type SearchDocument, SearchDocuments } from './documents.js';
import { PhaidraRequests } from './phaidra-request.js';
import { invalidQuery, parseSort } from './solr-fields.js';
import { SolrQueries } from './solr-query.js';

/** The values that each parameter takes. `_` is what jQuery adds against caches. */
const PARAMETERS = new Map<string, RegExp>([
  ...['q', 'fq', 'fl', 'sort', 'qf', 'facet.query', 'indent', '_'].map((name): [string, RegExp] => [
    name,
    /^/,
  ]),
  ['start', /^\d{1,10}$/],
  ['rows', /^\d{1,10}$/],
  ['wt', /^(json|csv)$/],
  ['defType', /^(edismax|lucene)$/],
  ['q.op', /^(AND|OR)$/i],
  ['facet', /^(true|false|on|off)$/],
  ['extracted_text', /^(include|exclude)$/],
  ['core', /^phaidra$/],
]);
const LANGUAGES = ['', '_eng', '_deu', '_ita'];
const DEFAULT_FIELDS = [
  ...[
    'pid',
    'owner',
    'created',
    'cmodel',
    'dc_subject',
    'dc_rights',
    'bib_roles_corp_aut',
    'isrestricted',
    'systemtag',
    'bf_shelfmark',
  ],
  ...LANGUAGES.flatMap((suffix) => [`dc_title${suffix}`, `dc_description${suffix}`]),
  ...['aut', 'edt', 'cmp', 'art'].map((role) => `bib_roles_pers_${role}`),
];
const MAX_FACETS = 200;

interface Column {
  alias: string | undefined;
  name: string;
  fits: (field: string) => boolean;
}

/** Solr's select handler, as far as PHAIDRA's clients use it. */
@ApiExcludeController()
@Controller('api/search')
export class PhaidraSearchController {
  constructor(
    private readonly requests: PhaidraRequests,
    private readonly selections: Selections,
    private readonly documents: SearchDocuments,
    private readonly models: ContentModels,
  ) {}

  @Route('GET', 'select', 'anyone')
  get(@Req() request: Request, @Res() response: Response): Promise<void> {
    return this.select(request, response);
  }

  @Route('POST', 'select', 'anyone-reading')
  async select(@Req() request: Request, @Res() response: Response): Promise<void> {
    const { caller } = request;
    const began = Date.now();
    const given = await this.parametersOf(request);
    const { where, queries, order } = this.queryOf(given);
    const columns = columnsOf(given.getAll('fl'));
    const start = Number(given.get('start'));
    const rows = Number(given.get('rows') ?? 10);
    const isCsv = given.get('wt') === 'csv';
    if (isCsv && columns.some(({ name }) => name.includes('*')))
      throw invalidQuery('With wt=csv, fl must name its fields without *.');
    const facets =
      !isCsv && /true|on/.test(given.get('facet') ?? '') ? given.getAll('facet.query') : undefined;
    if (facets && facets.length > MAX_FACETS)
      throw invalidQuery(`A request has at most ${MAX_FACETS} of facet.query.`);
    const counted = (facets ?? []).map((query) => queries.read(query));
    const selection = { where, order, offset: start, limit: rows, counted };
    const { total, counts, slices } = await this.selections.select(caller, selection, clientOf(request));
    const documents = this.documentsOf(caller, slices, columns);
    if (isCsv) {
      return deliver(request, response, {
        mimeType: 'text/csv',
        charset: 'utf-8',
        isPublic: false,
        isCostly: true,
        chunks: asCsv(documents, columns),
      });
    }
    const facetCounts = Object.fromEntries((facets ?? []).map((query, at) => [query, counts[at]]));
    const params = Object.fromEntries(
      [...given.keys()].map((name) => [
        name,
        given.getAll(name).length > 1 ? given.getAll(name) : given.get(name),
      ]),
    );
    const head = {
      responseHeader: { status: 0, QTime: Date.now() - began, params },
      facet_counts: facets && { facet_queries: facetCounts, facet_fields: {} },
      response: { numFound: total, start, numFoundExact: true, docs: [] },
    };
    await deliver(request, response, {
      mimeType: 'application/json',
      isPublic: false,
      isCostly: true,
      chunks: asJson(head, documents),
    });
  }

  @Route('POST', 'get_pids', 'anyone-reading')
  async pids(@Req() request: Request, @Res() response: Response): Promise<void> {
    const { where } = this.queryOf(await this.parametersOf(request));
    const selection = { where, order: [], offset: 0, limit: Infinity };
    const { slices } = await this.selections.select(request.caller, selection, clientOf(request));
    await deliver(request, response, {
      mimeType: 'application/json',
      isPublic: false,
      chunks: asPidList(slices),
    });
  }

  private async parametersOf(request: Request): Promise<URLSearchParams> {
    const all = await this.requests.read(request, ({ texts }) => Promise.resolve([...texts]));
    const given = all.filter(([, value]) => value !== '');
    for (const [name, value] of given) {
      if (!PARAMETERS.get(name)?.test(value))
        throw invalidQuery(
          `The parameter ${quoted(PARAMETERS.has(name) ? `${name}=${value}` : name)} is not supported.`,
        );
    }
    return new URLSearchParams(given);
  }

  private queryOf(given: URLSearchParams): { where: Condition; queries: SolrQueries; order: Order[] } {
    const fields = (given.getAll('qf').join(' ').trim() || 'dc_title^4 _text_')
      .split(/\s+/)
      .map((part): [string, number] => {
        const [, name = part, weight = 1] = /^(.+)\^(\d{1,6}(?:\.\d+)?)$/.exec(part) ?? [];
        return [name, Number(weight)];
      });
    const queries = new SolrQueries({
      isAnd: given.get('q.op')?.toUpperCase() === 'AND',
      fields,
      inContent: given.get('extracted_text') === 'include',
      models: this.models.all(),
    });
    const asked = [given.get('q') ?? '', ...given.getAll('fq')].map((query) => queries.read(query));
    const standsAlone = not({ on: 'enclosed' });
    const score: Order = { by: 'score', of: [...queries.ranks], isDescending: true };
    return {
      where: allOf(propertyIs('state', 'Active'), anyOf(standsAlone, ...queries.askingForMembers), ...asked),
      queries,
      order: parseSort(given.get('sort') ?? 'score desc', score),
    };
  }

  private async *documentsOf(
    caller: Caller,
    slices: AsyncIterable<string[]>,
    columns: Column[],
  ): AsyncGenerator<SearchDocument> {
    const wants = (field: string) => columns.some(({ fits }) => fits(field));
    for await (const pids of slices)
      for await (const view of this.selections.views(caller, pids)) {
        if (view.object.record.state !== 'Active') continue;
        const fields = Object.entries(await this.documents.of(view, wants));
        yield Object.fromEntries(
          columns.flatMap(({ alias, fits }) =>
            fields.filter(([name]) => fits(name)).map(([name, value]) => [alias ?? name, value]),
          ),
        );
      }
  }
}

function columnsOf(lists: string[]): Column[] {
  const given = lists.flatMap((list) => list.split(/[\s,]+/)).filter(Boolean);
  return (given.length > 0 ? given.slice(0, 500) : DEFAULT_FIELDS).map((part) => {
    const [, alias, name, star] = /^(?:([\w.-]+):)?([\w.-]*)(\*?)$/.exec(part) ?? [];
    if (name === undefined) throw invalidQuery(`${quoted(part)} in fl is not supported.`);
    return {
      alias,
      name: name + (star ?? ''),
      fits: (field) => (star ? field.startsWith(name) : field === name),
    };
  });
}

/** `head` ends in the empty list of documents. */
async function* asJson(head: object, documents: AsyncIterable<SearchDocument>): AsyncGenerator<string> {
  yield JSON.stringify(head).slice(0, -']}}'.length);
  let separator = '';
  for await (const document of documents) {
    yield separator + JSON.stringify(document);
    separator = ',';
  }
  yield ']}}';
}

async function* asCsv(documents: AsyncIterable<SearchDocument>, columns: Column[]): AsyncGenerator<string> {
  const names = columns.map(({ alias, name }) => alias ?? name);
  const cellOf = (value: unknown) =>
    (Array.isArray(value) ? value.map((one) => String(one).replaceAll(',', '\\,')) : [value]).join(',');
  yield csvLine(names);
  for await (const document of documents) yield csvLine(names.map((name) => cellOf(document[name])));
}

async function* asPidList(slices: AsyncIterable<string[]>): AsyncGenerator<string> {
  yield '{"pids":[';
  let separator = '';
  for await (const pids of slices) {
    if (pids.length > 0) yield separator + JSON.stringify(pids).slice(1, -1);
    separator = ',';
  }
  yield ']}';
}
