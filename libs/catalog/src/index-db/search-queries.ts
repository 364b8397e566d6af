import {
  decodeCursor,
  mapPage,
  type Page,
  pageOf,
  type PageRequest,
  RECORD_FACETS,
  snippetOf,
  type Sort,
  type State,
  type StoredObject,
  type Term,
  userPrincipal,
  type Viewer,
} from '@scrinium/model';
import type { EntityManager } from 'typeorm';
import { z } from 'zod';
import type { Database } from '../database.js';
import { type Parameters, sql } from '../sql.js';
import { talliedFor } from './tally.js';
import { matching } from './text-index.js';
import { PolicySql } from './policy-sql.js';

export interface Filters extends Partial<Record<(typeof RECORD_FACETS)[number], string | undefined>> {
  model?: string | undefined;
  owner?: string | undefined;
  state?: State | undefined;
  /** The caller must be allowed to see it. */
  collection?: string | undefined;
  access?: 'open' | 'restricted' | undefined;
}

export interface SearchRequest extends PageRequest, Filters {
  /** Undefined lists everything; an empty list finds nothing. */
  terms: Term[] | undefined;
  sort: Sort;
}

export interface Hit {
  stored: StoredObject;
  snippet: string | undefined;
  /** The member in which it was found, if not in the object itself. */
  foundIn: string | undefined;
}

export type Facets = Record<string, { value: string; count: number }[]>;

const SORT_KEYS = new Map([
  ['relevance', 'found.score'],
  // What has no date comes last either way.
  ['date', "COALESCE(NULLIF(o.date, ''), '~')"],
]);
const FILTERS = ['terms', 'model', 'owner', 'state', 'collection', 'access', ...RECORD_FACETS] as const;
const FACET_VALUES = 50;
/** A word in the content counts for less than one in the description. */
const CONTENT_WEIGHT = 0.3;

interface Row {
  pid: string;
  key: string | number;
  stored: string;
}

/** Lists and searches. The policy is part of each query, so hits, snippets, totals and facets all obey it. */
export class SearchQueries {
  constructor(private readonly database: Database) {}

  async search(request: SearchRequest, viewer: Viewer): Promise<Page<Hit> & { facets: Facets }> {
    const search = new SearchSql(request, new PolicySql(viewer), this.database.read);
    const run = <T>(text: string, more: Parameters = {}) =>
      sql<T>(this.database.read, text, { ...search.parameters, ...more });

    const facets: Facets = { model: [], year: [], language: [], licence: [], collection: [], access: [] };
    let total = 0;
    for (const { name, value, count } of await run<{ name: string; value: string; count: number }>(
      search.facets(),
    )) {
      if (name === 'model') total += count;
      if ((facets[name]?.length ?? 0) < FACET_VALUES) facets[name]?.push({ value, count });
    }

    const { limit, sort, terms } = request;
    const cursor = z.tuple([z.literal(sort), z.union([z.string(), z.number()]), z.string()]);
    const [, key, pid] = request.cursor === undefined ? [] : decodeCursor(request.cursor, cursor);
    const rows = await run<Row>(search.page(pid !== undefined), { afterKey: key, afterPid: pid });
    const page = pageOf(rows, limit, total, (row) => [sort, row.key, row.pid]);

    const pids = page.items.map((row) => row.pid);
    const passages =
      terms?.length && pids.length > 0 ? await run<Passage>(search.bestPassages(), { pids }) : [];
    const hitOf = (row: Row): Hit => ({
      stored: JSON.parse(row.stored) as StoredObject,
      ...explain(
        row.pid,
        passages.find(({ root }) => root === row.pid),
        terms ?? [],
      ),
    });
    return { ...mapPage(page, hitOf), facets };
  }
}

interface Passage {
  root: string;
  pid: string;
  title: string;
  body: string;
}

function explain(pid: string, passage: Passage | undefined, terms: Term[]): Omit<Hit, 'stored'> {
  const snippet = passage && (snippetOf(passage.body, terms) ?? snippetOf(passage.title, terms));
  return { snippet, foundIn: passage?.pid === pid ? undefined : passage?.pid };
}

class SearchSql {
  readonly parameters: Parameters;
  private readonly matches: string[];

  constructor(
    private readonly request: SearchRequest,
    private readonly policy: PolicySql,
    manager: EntityManager,
  ) {
    const matches = (request.terms ?? []).map((term, at) => matching(manager, term, `term${at}`));
    this.matches = matches.map(({ query }) => query);
    this.parameters = matches.reduce<Parameters>((all, { parameters }) => ({ ...all, ...parameters }), {
      ...request,
      ...policy.parameters,
    });
  }

  facets(): string {
    const { policy } = this;
    const access = `CASE WHEN ${policy.isOpen('o')} THEN 'open' ELSE 'restricted' END`;
    const isWhole = FILTERS.every((name) => this.request[name] === undefined);
    const untallied = isWhole ? 'AND o.guarded = TRUE AND o.enclosed = FALSE' : '';
    return `${this.with()} chosen AS MATERIALIZED (SELECT o.pid, o.model, ${access} AS access ${this.from()} ${untallied}),
      counted(name, value, count) AS (
        SELECT 'model', model, COUNT(*) FROM chosen GROUP BY model
        UNION ALL SELECT 'access', access, COUNT(*) FROM chosen GROUP BY access
        UNION ALL SELECT f.name, f.value, COUNT(*) FROM chosen CROSS JOIN facet f WHERE f.pid = chosen.pid GROUP BY f.name, f.value
        UNION ALL SELECT 'collection', m.holder, COUNT(*) FROM chosen CROSS JOIN member m WHERE m.member = chosen.pid GROUP BY m.holder
        ${isWhole ? `UNION ALL ${talliedFor(policy)}` : ''})
      SELECT name, value, SUM(count) AS count FROM counted
      WHERE name <> 'collection' OR EXISTS (SELECT 1 FROM object c WHERE c.pid = counted.value AND ${policy.seesLiving('c')})
      GROUP BY name, value ORDER BY 3 DESC, value`;
  }

  page(hasCursor: boolean): string {
    const { sort, limit } = this.request;
    const name = sort.replace('-', '');
    const key = SORT_KEYS.get(sort) ?? `o."${name === 'modified' ? 'lastModified' : name}"`;
    const [direction, beyond] = sort === 'relevance' || sort.startsWith('-') ? ['DESC', '<'] : ['ASC', '>'];
    return `${this.with()} page AS (SELECT o.pid, ${key} AS key, o.stored ${this.from()}
        ${hasCursor ? `AND (${key}, o.pid) ${beyond} (:afterKey, :afterPid)` : ''}
        ORDER BY ${key} ${direction}, o.pid ${direction} LIMIT ${limit + 1})
      SELECT * FROM page ORDER BY key ${direction}, pid ${direction}`;
  }

  /** For each of `:pids`, the passage that shows best why it was found. */
  bestPassages(): string {
    return `${this.with()} ranked AS (
        SELECT root, id, ROW_NUMBER() OVER (PARTITION BY root ORDER BY COUNT(*) DESC, SUM(score) DESC, MIN(pid), MIN(position)) AS place
        FROM credited WHERE root IN (:...pids) GROUP BY root, id)
      SELECT root, p.pid, p.title, p.body FROM ranked JOIN passage p ON p.id = ranked.id WHERE place = 1`;
  }

  /**
   * Each term can be in another passage, or another member: a hit counts for its object and for the Containers
   * around it. The engine's weight for a rare term counts restricted text too, so it is divided out and taken
   * from what the caller sees. Scores are whole numbers, so that they come back from a cursor as they were.
   */
  private with(): string {
    if (!this.request.terms) return 'WITH';
    const { policy, matches } = this;
    const terms = matches
      .map((query, at) => `SELECT ${at} AS term, id, score FROM (${query}) one`)
      .join(' UNION ALL ');
    return `WITH RECURSIVE matched AS MATERIALIZED (${terms || 'SELECT 0 AS term, 0 AS id, CAST(0 AS float8) AS score WHERE 1 = 0'}),
      credited(root, climbs, term, id, pid, position, score) AS (
        SELECT o.pid, o.enclosed AND o.state <> 'Deleted', term, p.id, o.pid, p.position,
          matched.score * CASE WHEN p.position = 0 THEN 1 ELSE ${CONTENT_WEIGHT} END
        FROM matched CROSS JOIN passage p CROSS JOIN object o
        WHERE p.id = matched.id AND o.pid = p.pid AND CASE WHEN p.position = 0 THEN ${policy.may('see', 'o')} ELSE ${policy.may('read', 'o')} END
        UNION
        SELECT r.target, climbs, term, id, pid, credited.position, score FROM credited CROSS JOIN relation r
        WHERE climbs AND r.subject = root AND r.predicate = :memberOf),
      best AS (SELECT root, term, MAX(score) AS score FROM credited GROUP BY root, term),
      weighed AS (SELECT root, score / MAX(score) OVER same / LN(2 + COUNT(*) OVER same) AS score FROM best WINDOW same AS (PARTITION BY term)),
      found AS (
        SELECT root, CAST(ROUND(SUM(score) * 1e9) AS BIGINT) AS score FROM weighed GROUP BY root HAVING COUNT(*) = ${matches.length}),`;
  }

  private from(): string {
    const { request, policy } = this;
    const { terms, owner, state, collection, access } = request;
    // Members are found through their Container, unless it is asked for, or they are the caller's own business.
    const listsOwn =
      owner !== undefined && (policy.isAdmin || policy.viewer.principals.includes(userPrincipal(owner)));
    const conditions = [
      terms && 'o.pid = found.root',
      'o.listed',
      policy.may('see', 'o'),
      !listsOwn && collection === undefined && 'NOT o.enclosed',
      state === undefined ? "o.state <> 'Deleted'" : 'o.state = :state',
      ...(['model', 'owner'] as const).map((name) => request[name] !== undefined && `o.${name} = :${name}`),
      ...RECORD_FACETS.map(
        (name) =>
          request[name] !== undefined &&
          `o.pid IN (SELECT pid FROM facet WHERE name = '${name}' AND value = :${name})`,
      ),
      collection !== undefined && 'o.pid IN (SELECT member FROM member WHERE holder = :collection)',
      access && `${access === 'open' ? '' : 'NOT '}${policy.isOpen('o')}`,
    ];
    return `FROM ${terms ? 'found CROSS JOIN ' : ''}object o WHERE ${conditions.filter(Boolean).join(' AND ')}`;
  }
}
