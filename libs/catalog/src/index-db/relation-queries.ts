import {
  decodeCursor,
  mapPage,
  type Page,
  pageOf,
  type PageRequest,
  type Relation,
  type Visibility,
} from '@scrinium/model';
import { z } from 'zod';
import type { Database } from '../database.js';
import { ObjectRow, RelationRow } from './entities.js';
import { visibleCondition } from './visibility.js';

export interface Triple extends Relation {
  subject: string;
}

export interface RelationQuery extends PageRequest {
  direction?: 'outbound' | 'inbound' | undefined;
}

export class RelationQueries {
  constructor(private readonly database: Database) {}

  /** An object's relations, leaving out those whose other end the caller may not see. */
  async list(
    pid: string,
    request: RelationQuery,
    visibility: Visibility,
    manages: boolean,
  ): Promise<Page<Triple>> {
    const query = this.database.read
      .createQueryBuilder(RelationRow, 'r')
      .leftJoin(
        ObjectRow,
        'other',
        'other.pid = CASE WHEN r.subject = :pid THEN r.target ELSE r.subject END',
        { pid },
      );
    const visible = visibleCondition(query, 'other', visibility);
    // An owner must see all that the object states, to be able to remove it.
    const outbound = manages ? 'r.subject = :pid' : `r.subject = :pid AND (other.pid IS NULL OR ${visible})`;
    const inbound = `r.target = :pid AND other.state <> 'Deleted' AND ${visible}`;
    query.where(
      `(${request.direction ? { outbound, inbound }[request.direction] : `(${outbound}) OR (${inbound})`})`,
    );
    const counted = await query.clone().select('COUNT(*)', 'total').getRawOne<{ total: number }>();

    if (request.cursor !== undefined) {
      const [subject, position] = decodeCursor(request.cursor, z.tuple([z.string(), z.int()]));
      query.andWhere('(r.subject, r.position) > (:subject, :position)', {
        subject,
        position,
      });
    }
    const rows = await query
      .orderBy({ 'r.subject': 'ASC', 'r.position': 'ASC' })
      .limit(request.limit + 1)
      .getMany();
    return mapPage(
      pageOf(rows, request.limit, counted?.total ?? 0, (row) => [row.subject, row.position]),
      ({ subject, predicate, object, literal }) => ({
        subject,
        predicate,
        object,
        ...(literal && { literal }),
      }),
    );
  }
}
