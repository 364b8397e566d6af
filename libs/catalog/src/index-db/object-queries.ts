import {
  decodeCursor,
  foldText,
  mapPage,
  type Page,
  pageOf,
  type PageRequest,
  type State,
  type StoredObject,
  type Visibility,
} from '@scrinium/model';
import type { SelectQueryBuilder } from 'typeorm';
import { z } from 'zod';
import type { Database } from '../database.js';
import { ReadCache } from '../read-cache.js';
import { ObjectRow } from './entities.js';
import { visibleCondition } from './visibility.js';

export const SORTS = ['created', '-created', 'modified', '-modified', 'title', '-title'] as const;
export type Sort = (typeof SORTS)[number];

export interface ObjectQuery extends PageRequest {
  q?: string | undefined;
  model?: string | undefined;
  owner?: string | undefined;
  state?: State | undefined;
  sort: Sort;
}

export type Facets = Record<string, { value: string; count: number }[]>;

const MAX_WORDS = 20;

export class ObjectQueries {
  readonly cache = new ReadCache<StoredObject>();

  constructor(private readonly database: Database) {}

  /** The result is shared between callers, who must not change it. */
  async find(pid: string): Promise<StoredObject | undefined> {
    return this.cache.get(pid, async () => (await this.database.read.findOneBy(ObjectRow, { pid }))?.stored);
  }

  async findByRequest(requestKey: string): Promise<StoredObject | undefined> {
    return (await this.database.read.findOneBy(ObjectRow, { requestKey }))?.stored;
  }

  async list(request: ObjectQuery, visibility: Visibility): Promise<Page<StoredObject> & { facets: Facets }> {
    const query = this.matching(request, visibility);
    const model = await query
      .clone()
      .select('o.model', 'value')
      .addSelect('COUNT(*)', 'count')
      .groupBy('o.model')
      .orderBy({ count: 'DESC', value: 'ASC' })
      .getRawMany<{ value: string; count: number }>();
    const total = model.reduce((sum, { count }) => sum + count, 0);

    const column = request.sort.endsWith('title')
      ? 'title'
      : request.sort.endsWith('created')
        ? 'created'
        : 'lastModified';
    const direction = request.sort.startsWith('-') ? 'DESC' : 'ASC';
    if (request.cursor !== undefined) {
      const [, value, pid] = decodeCursor(
        request.cursor,
        z.tuple([z.literal(request.sort), z.string(), z.string()]),
      );
      query.andWhere(`(o.${column}, o.pid) ${direction === 'ASC' ? '>' : '<'} (:value, :pid)`, {
        value,
        pid,
      });
    }
    const rows = await query
      .orderBy({ [`o.${column}`]: direction, 'o.pid': direction })
      .limit(request.limit + 1)
      .getMany();
    const page = pageOf(rows, request.limit, total, (row) => [request.sort, row[column], row.pid]);
    return { ...mapPage(page, (row) => row.stored), facets: { model } };
  }

  /** Every indexed object, whoever may see it. */
  async *all(): AsyncGenerator<StoredObject> {
    for (let after = ''; ;) {
      const rows = await this.rows().where('o.pid > :after', { after }).orderBy('o.pid').limit(500).getMany();
      if (rows.length === 0) return;
      for (const row of rows) {
        after = row.pid;
        yield row.stored;
      }
    }
  }

  private rows(): SelectQueryBuilder<ObjectRow> {
    return this.database.read.createQueryBuilder(ObjectRow, 'o');
  }

  private matching(
    { q = '', model, owner, state }: ObjectQuery,
    visibility: Visibility,
  ): SelectQueryBuilder<ObjectRow> {
    const query = this.rows();
    query.where('o.listed').andWhere(visibleCondition(query, 'o', visibility));
    // Members are found through their Container, except when their owner or an admin lists an owner's objects.
    if (owner === undefined || !(visibility.everything || visibility.owner === owner))
      query.andWhere('NOT o.enclosed');
    if (model !== undefined) query.andWhere('o.model = :model', { model });
    if (owner !== undefined) query.andWhere('o.owner = :owner', { owner });
    query.andWhere(state === undefined ? "o.state <> 'Deleted'" : 'o.state = :state', { state });
    const words = foldText(q).split(/\s+/).filter(Boolean).slice(0, MAX_WORDS);
    for (const [at, word] of words.entries()) {
      query.andWhere(`o.title LIKE :word${at} ESCAPE '!'`, {
        [`word${at}`]: `%${word.replace(/[!%_]/g, '!$&')}%`,
      });
    }
    return query;
  }
}
