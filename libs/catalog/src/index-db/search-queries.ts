import {
  allOf,
  type Condition,
  type CountedYears,
  decodeCursor,
  mapYielding,
  not,
  type Order,
  type Page,
  pageOf,
  type PageRequest,
  propertyIs,
  snippetOf,
  type Sort,
  type StoredObject,
  type Term,
  variantSnippetOf,
  type Viewer,
} from '@scrinium/model';
import { z } from 'zod';
import type { Database } from '../database.js';
import type { Client } from '../long-reads.js';
import { type Hints, variantTest } from '../words/variants.js';
import { type Counting, FacetSql } from './facet-sql.js';
import { SPAN, yearsIn } from './facets.js';
import { type ListRow, pageRows, type Part, passageRows } from './list-sql.js';
import { QuerySql } from './query-sql.js';
import { clausesOf, planOf, type TermPlan } from './text-sql.js';

/** The values of a facet of which an object must have one. */
export interface Choice {
  name: string;
  values: string[];
  where: Condition;
}

/** Which objects a search finds. */
export interface Narrowing {
  /** One term of each list must be found. Undefined lists everything; an empty list finds nothing. */
  terms: Term[][] | undefined;
  /** Without it: what is neither deleted nor in a Container, whose facets are counted ahead. */
  where: Condition | undefined;
  /** A facet's counts ignore its own. */
  choices?: Choice[];
  /** The models of the Collections whose members count for the Collections above them. */
  through?: string[];
}

export interface SearchRequest extends Narrowing, PageRequest {
  sort: Sort;
  facets?: string[];
  countsDates?: boolean;
}

export interface Hit {
  stored: StoredObject;
  snippet: string | undefined;
  /** The member in which it was found, if not in the object itself. */
  foundIn: string | undefined;
}

export interface FacetValue {
  value: string;
  count: number;
}
export type Facets = Record<string, FacetValue[]>;

export interface Selection {
  where: Condition;
  order: Order[];
  offset: number;
  limit: number;
  /** For each of these, the objects of `where` that meet it are counted. */
  counted?: Condition[];
}

const EVERYTHING = allOf(not({ on: 'enclosed' }), not(propertyIs('state', 'Deleted')));

/** Lists and searches. The policy is part of each query, so hits, snippets, totals and facets all obey it. */
export class SearchQueries {
  constructor(private readonly database: Database) {}

  /** A page with its facets and snippets. One statement gives them all, so that the words are matched once. */
  async search(
    request: SearchRequest,
    viewer: Viewer,
    client?: Client,
  ): Promise<Page<Hit> & { facets: Facets; dates: CountedYears[] }> {
    const { sort, limit, facets: names = [], choices = [] } = request;
    const cursor = z.tuple([z.literal(sort), sort === 'relevance' ? z.int() : z.string(), z.string()]);
    const [, afterKey, afterPid] = request.cursor === undefined ? [] : decodeCursor(request.cursor, cursor);
    const plan = await this.plan(request, viewer, client);

    const query = new QuerySql(viewer, this.database.read);
    const chosen = choices.filter(({ name }) => names.includes(name));
    const unchosen = names.filter((name) => !chosen.some((choice) => choice.name === name));
    if (request.countsDates) unchosen.push(SPAN);
    const found = countingOf(query, request, ['model', ...unchosen]);
    const main = new FacetSql(query, found);
    const parts = [
      main.frequent(unchosen),
      { tables: '', select: main.total() },
      ...chosen.map(({ name, values }, at) =>
        new FacetSql(query, countingOf(query, request, [name], name), at + 1).frequent([name], values),
      ),
      pageRows(found.from, sort, limit + 1, afterPid !== undefined),
      ...(plan ? [passageRows()] : []),
    ];
    Object.assign(query.parameters, { afterKey, afterPid });
    const rows = await this.run<ListRow>(query, plan, parts, client);

    const values = rowsOf(rows, 'facet');
    const valuesOf = (name: string) => values.filter((row) => row.name === name).map(facetValueOf);
    const page = pageOf(rowsOf(rows, 'hit'), limit, totalOf(rows), (row) => [
      sort,
      sort === 'relevance' ? row.number : row.value,
      row.name,
    ]);
    return {
      ...page,
      items: await hitsOf(page.items, rowsOf(rows, 'passage'), plan),
      facets: Object.fromEntries(names.map((name) => [name, valuesOf(name)])),
      dates: valuesOf(SPAN).map(({ value, count }) => ({ ...yearsIn(value), count })),
    };
  }

  /** The values of one facet that contain each word of `contains`, the most frequent first. */
  async facetValues(
    request: Narrowing & PageRequest & { name: string; contains: string },
    viewer: Viewer,
    client?: Client,
  ): Promise<Page<FacetValue>> {
    const { name, contains, limit, cursor } = request;
    const offset = cursor === undefined ? 0 : decodeCursor(cursor, z.int().min(0));
    const plan = await this.plan(request, viewer, client);
    const query = new QuerySql(viewer, this.database.read);
    const facet = new FacetSql(query, countingOf(query, request, [name], name));
    const rows = await this.run<ListRow>(
      query,
      plan,
      [facet.containing(contains, offset, limit + 1)],
      client,
    );
    return pageOf(rowsOf(rows, 'facet').map(facetValueOf), limit, totalOf(rows), () => offset + limit);
  }

  /** The first PIDs of all that a search finds, oldest first, as they are at one moment. */
  async pids(request: Narrowing, limit: number, viewer: Viewer, client?: Client): Promise<string[]> {
    const plan = await this.plan(request, viewer, client);
    const query = new QuerySql(viewer, this.database.read);
    const tables = `chosen AS (SELECT o.pid, o.created ${countingOf(query, request, []).from})`;
    const select = `SELECT pid FROM chosen ORDER BY created, pid LIMIT ${limit}`;
    return (await this.run<{ pid: string }>(query, plan, [{ tables, select }], client)).map(({ pid }) => pid);
  }

  /** PIDs from an offset. With `counted`, also the total and those counts, from the same pass. */
  async select(
    { where, order, offset, limit, counted }: Selection,
    viewer: Viewer,
    client?: Client,
  ): Promise<{ pids: string[]; total: number; counts: number[] }> {
    const query = new QuerySql(viewer, this.database.read);
    const keys = order.flatMap((one) =>
      query.key(one).map((key) => ({ key, isDescending: one.isDescending })),
    );
    const columns = [
      'o.pid, o.created',
      ...keys.map(({ key }, at) => `${key} AS key${at}`),
      ...(counted ?? []).map((condition, at) => `${query.holds(condition)} AS meets${at}`),
    ];
    const directions = keys.map(
      ({ isDescending }, at) => `key${at} ${isDescending ? 'DESC' : 'ASC'} NULLS LAST`,
    );
    const orderBy = `ORDER BY ${[...directions, 'created', 'pid'].join(', ')}`;
    const tables = [
      `chosen AS ${counted ? 'MATERIALIZED' : ''} (SELECT ${columns.join(', ')} FROM object o WHERE ${query.where(where)})`,
      `page AS (SELECT * FROM chosen ${orderBy} LIMIT ${limit} OFFSET ${offset})`,
    ];
    const conditions = counted ? ['1 = 1', ...counted.map((_, at) => `meets${at}`)] : [];
    const text = `${query.with(tables)} SELECT pid, ROW_NUMBER() OVER (${orderBy}) AS place, 0 AS count FROM page
      ${conditions.map((one, at) => `UNION ALL SELECT NULL, ${at}, COUNT(*) FROM chosen WHERE ${one}`).join(' ')} ORDER BY place`;
    const rows = await this.database.longReads.run<{ pid: string | null; count: number }>(
      text,
      query.parameters,
      client,
    );
    const [total = 0, ...counts] = rows.filter(({ pid }) => pid === null).map(({ count }) => count);
    return { pids: rows.flatMap(({ pid }) => pid ?? []), total, counts };
  }

  private async plan({ terms }: Narrowing, viewer: Viewer, client?: Client): Promise<TermPlan | undefined> {
    if (!terms) return undefined;
    const distinct = await clausesOf(this.database.read, terms);
    if (distinct.length <= 1) return { scanned: distinct, probed: [] };
    const query = new QuerySql(viewer, this.database.read);
    const text = `${query.text.counts(distinct)} ORDER BY term`;
    const rows = await this.database.longReads.run<{ count: number }>(text, query.parameters, client);
    return planOf(
      distinct,
      rows.map(({ count }) => count),
    );
  }

  private run<Row>(
    query: QuerySql,
    plan: TermPlan | undefined,
    parts: Part[],
    client?: Client,
  ): Promise<Row[]> {
    const tables = [plan ? query.text.ranking(plan) : '', ...parts.map((part) => part.tables)].filter(
      Boolean,
    );
    const text = `${query.with(tables)} ${parts.map(({ select }) => select).join(' UNION ALL ')}`;
    return this.database.longReads.run<Row>(text, query.parameters, client);
  }
}

/** The objects that are found, or that would be without the choice in the facet `ignored`. */
function countingOf(query: QuerySql, narrowing: Narrowing, names: string[], ignored?: string): Counting {
  const { terms, where, choices = [], through = [] } = narrowing;
  const chosen = choices.filter(({ name }) => name !== ignored).map((choice) => choice.where);
  const rows = terms ? 'found CROSS JOIN object o WHERE o.pid = found.root AND' : 'object o WHERE';
  return {
    from: `FROM ${rows} ${query.where(allOf(where ?? EVERYTHING, ...chosen))}`,
    isWhole: !terms && !where && chosen.length === 0 && query.policy.viewer.link === undefined,
    names,
    through,
  };
}

const rowsOf = (rows: ListRow[], kind: ListRow['kind']): ListRow[] =>
  rows.filter((row) => row.kind === kind).sort((a, b) => a.place - b.place);

const totalOf = (rows: ListRow[]): number => rowsOf(rows, 'total')[0]?.number ?? 0;

const facetValueOf = ({ value, number }: ListRow): FacetValue => ({ value, count: number });

function hitsOf(rows: ListRow[], passages: ListRow[], plan: TermPlan | undefined): Promise<Hit[]> {
  const terms = plan ? [...plan.scanned, ...plan.probed].flat() : [];
  const variants = terms.flatMap((term) => term.variants);
  const snippetIn = ({ title, text, hints }: ListRow) => {
    const isVariant = variantTest(variants, JSON.parse(hints) as Hints);
    return (
      snippetOf(text, terms, isVariant) ??
      snippetOf(title, terms, isVariant) ??
      variantSnippetOf(text, isVariant) ??
      variantSnippetOf(title, isVariant)
    );
  };
  return mapYielding(rows, ({ name: pid, text }) => {
    const passage = passages.find(({ name }) => name === pid);
    return {
      stored: JSON.parse(text) as StoredObject,
      snippet: passage && snippetIn(passage),
      foundIn: passage?.value === pid ? undefined : passage?.value,
    };
  });
}
