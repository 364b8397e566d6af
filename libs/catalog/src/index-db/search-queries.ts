import {
  allOf,
  type Condition,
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
  type Viewer,
} from '@scrinium/model';
import { z } from 'zod';
import type { Database } from '../database.js';
import type { Client } from '../long-reads.js';
import { facetRows, type ListRow, pageRows, passageRows } from './list-sql.js';
import { QuerySql } from './query-sql.js';
import { planOf, type TermPlan } from './text-sql.js';

export interface SearchRequest extends PageRequest {
  /** Undefined lists everything; an empty list finds nothing. */
  terms: Term[] | undefined;
  /** Without it: what is neither deleted nor in a Container, whose facets are counted ahead. */
  where: Condition | undefined;
  sort: Sort;
}

export interface Hit {
  stored: StoredObject;
  snippet: string | undefined;
  /** The member in which it was found, if not in the object itself. */
  foundIn: string | undefined;
}

export type Facets = Record<string, { value: string; count: number }[]>;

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
  ): Promise<Page<Hit> & { facets: Facets }> {
    const { terms, where, sort, limit } = request;
    const cursor = z.tuple([z.literal(sort), sort === 'relevance' ? z.int() : z.string(), z.string()]);
    const [, afterKey, afterPid] = request.cursor === undefined ? [] : decodeCursor(request.cursor, cursor);
    const plan = terms && (await this.plan(terms, viewer, client));

    const query = new QuerySql(viewer, this.database.read);
    const from = `FROM ${plan ? 'found CROSS JOIN object o WHERE o.pid = found.root AND' : 'object o WHERE'} ${query.where(where ?? EVERYTHING)}`;
    const parts = [
      facetRows(from, query.policy, !plan && !where && viewer.link === undefined),
      pageRows(from, sort, limit + 1, afterPid !== undefined),
      ...(plan ? [passageRows()] : []),
    ];
    const tables = [...(plan ? [query.text.ranking(plan)] : []), ...parts.map((part) => part.tables)];
    const text = `${query.with(tables)} ${parts.map(({ select }) => select).join(' UNION ALL ')}`;
    const rows = await this.database.longReads.run<ListRow>(
      text,
      { ...query.parameters, afterKey, afterPid },
      client,
    );
    const rowsOf = (kind: ListRow['kind']) =>
      rows.filter((row) => row.kind === kind).sort((a, b) => a.place - b.place);

    const facets: Facets = { model: [], year: [], language: [], licence: [], collection: [], access: [] };
    for (const { name, value, number } of rowsOf('facet')) facets[name]?.push({ value, count: number });
    const total = rowsOf('total')[0]?.number ?? 0;
    const page = pageOf(rowsOf('hit'), limit, total, (row) => [
      sort,
      sort === 'relevance' ? row.number : row.value,
      row.name,
    ]);
    return { ...page, items: await hitsOf(page.items, rowsOf('passage'), terms ?? []), facets };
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

  private async plan(terms: Term[], viewer: Viewer, client: Client | undefined): Promise<TermPlan> {
    const distinct = [...new Map(terms.map((term) => [JSON.stringify(term), term])).values()];
    if (distinct.length <= 1) return { scanned: distinct, probed: [] };
    const query = new QuerySql(viewer, this.database.read);
    const text = `${query.text.counts(distinct)} ORDER BY term`;
    const rows = await this.database.longReads.run<{ count: number }>(text, query.parameters, client);
    return planOf(
      distinct,
      rows.map(({ count }) => count),
    );
  }
}

function hitsOf(rows: ListRow[], passages: ListRow[], terms: Term[]): Promise<Hit[]> {
  return mapYielding(rows, ({ name: pid, text }) => {
    const passage = passages.find(({ name }) => name === pid);
    return {
      stored: JSON.parse(text) as StoredObject,
      snippet: passage && (snippetOf(passage.text, terms) ?? snippetOf(passage.title, terms)),
      foundIn: passage?.value === pid ? undefined : passage?.value,
    };
  });
}
