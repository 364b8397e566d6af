import { matchesIn, type Span, type Term, yieldIfBusy } from '@scrinium/model';
import type { Database } from '../database.js';
import type { Client } from '../long-reads.js';
import { eachOf, sql, STOP_POINT } from '../sql.js';
import { type Hints, variantTest } from '../words/variants.js';
import type { Place } from './passages.js';
import { textIndexOf } from './text-index.js';
import { type Clause, clausesOf, wideQueryOf } from './text-sql.js';

/** A page or a section that has some of the words. */
export interface MatchedPart {
  pid: string;
  part: number;
  /** How many of the query's clauses it holds. */
  clauses: number;
}

/** A match in a passage. `span` is its place in the passage's `body`. */
export interface Match {
  place: Place;
  body: string;
  span: Span;
}

/** A search inside one object. It knows nothing of who may read what it finds. */
export class InsideQuery {
  private constructor(
    private readonly database: Database,
    private readonly clauses: Clause[],
  ) {}

  static async of(database: Database, terms: Term[][]): Promise<InsideQuery> {
    return new InsideQuery(database, await clausesOf(database.read, terms));
  }

  /** In the object, and in the members of `holders`; in no order. */
  async parts(pid: string, holders: string[], client?: Client): Promise<MatchedPart[]> {
    if (this.clauses.length === 0) return [];
    const { read, longReads } = this.database;
    const queries = this.clauses.map((clause) => wideQueryOf(read, clause));
    // The range of ids spares the engine a common word's matches in the rest of the repository.
    const matches = queries.map(
      (_, at) => `SELECT ${at} AS clause, id FROM (${textIndexOf(read).matching(`:query${at}`, false)}) one
        WHERE id >= (SELECT COALESCE(MIN(id), 1) FROM own) AND id <= (SELECT COALESCE(MAX(id), 0) FROM own) AND ${STOP_POINT}`,
    );
    const text = `WITH own AS MATERIALIZED (
        SELECT id, pid, part FROM passage WHERE pid = :pid AND position > 0
        UNION ALL SELECT p.id, p.pid, p.part FROM member m CROSS JOIN passage p
          WHERE m.holder IN ${eachOf('holders')} AND p.pid = m.member AND p.position > 0),
      matched AS MATERIALIZED (${matches.join(' UNION ALL ')})
      SELECT pid, part, COUNT(DISTINCT clause) AS clauses FROM own JOIN matched ON matched.id = own.id GROUP BY pid, part`;
    const named = Object.fromEntries(queries.map((query, at) => [`query${at}`, query]));
    return longReads.run<MatchedPart>(text, { ...named, pid, holders: JSON.stringify(holders) }, client);
  }

  /** Passages overlap, so a match can come twice. A text that is hidden has none. */
  async *matches({ pid, part }: MatchedPart): AsyncGenerator<Match> {
    const query = `SELECT p.body, p.hints, p.location FROM object o CROSS JOIN passage p
      WHERE o.pid = :pid AND o."hasText" AND p.pid = :pid AND p.position > 0 AND p.part = ${part} ORDER BY p.position`;
    const rows = await sql<Record<'body' | 'hints' | 'location', string>>(this.database.read, query, { pid });
    const terms = this.clauses.flat();
    const variants = terms.flatMap((term) => term.variants);
    for (const { body, hints, location } of rows) {
      await yieldIfBusy();
      const place = JSON.parse(location) as Place;
      const isVariant = variantTest(variants, JSON.parse(hints) as Hints);
      for (const span of matchesIn(body, terms, isVariant)) yield { place, body, span };
    }
  }
}
