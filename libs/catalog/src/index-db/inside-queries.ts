import { type IsVariant, matchesIn, type Span, type Term, yieldIfBusy } from '@scrinium/model';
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
  private readonly variantTests = new Map<string, IsVariant>();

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
    // The range of ids spares the engine a common word's matches in the rest of the repository. One text for each
    // clause comes back several times quicker than a row for each part.
    const matches = queries.map(
      (_, at) => `SELECT string_agg(part || ' ' || pid, ',') AS parts FROM own WHERE id IN (
        SELECT id FROM (${textIndexOf(read).matching(`:query${at}`, false)}) one
        WHERE id >= (SELECT low FROM ends) AND id <= (SELECT high FROM ends) AND ${STOP_POINT})`,
    );
    const text = `WITH own AS MATERIALIZED (
        SELECT id, pid, part FROM passage WHERE pid = :pid AND position > 0
        UNION ALL SELECT p.id, p.pid, p.part FROM member m CROSS JOIN passage p
          WHERE m.holder IN ${eachOf('holders')} AND p.pid = m.member AND p.position > 0),
      ends AS MATERIALIZED (SELECT COALESCE(MIN(id), 1) AS low, COALESCE(MAX(id), 0) AS high FROM own)
      ${matches.join(' UNION ALL ')}`;
    const named = Object.fromEntries(queries.map((query, at) => [`query${at}`, query]));
    const parameters = { ...named, pid, holders: JSON.stringify(holders) };
    const counts = new Map<string, number>();
    for (const { parts } of await longReads.run<{ parts: string | null }>(text, parameters, client))
      for (const key of new Set(parts?.split(','))) counts.set(key, (counts.get(key) ?? 0) + 1);
    return [...counts].map(([key, clauses]) => {
      const space = key.indexOf(' ');
      return { part: Number(key.slice(0, space)), pid: key.slice(space + 1), clauses };
    });
  }

  /** Passages overlap, so a match can come twice. A text that is hidden has none. */
  async *matches({ pid, part }: MatchedPart): AsyncGenerator<Match> {
    const query = `SELECT p.body, p.hints, p.location FROM object o CROSS JOIN passage p
      WHERE o.pid = :pid AND o."hasText" AND p.pid = :pid AND p.position > 0 AND p.part = ${part} ORDER BY p.position`;
    const rows = await sql<Record<'body' | 'hints' | 'location', string>>(this.database.read, query, { pid });
    const terms = this.clauses.flat();
    for (const { body, hints, location } of rows) {
      await yieldIfBusy();
      const place = JSON.parse(location) as Place;
      for (const span of matchesIn(body, terms, this.variantTestFor(hints))) yield { place, body, span };
    }
  }

  /** It remembers its answers, as the pages of a work share most of their words. */
  private variantTestFor(hints: string): IsVariant {
    const known = this.variantTests.get(hints);
    if (known) return known;
    const variants = this.clauses.flat().flatMap((term) => term.variants);
    const test = variantTest(variants, JSON.parse(hints) as Hints);
    const answers = new Map<string, boolean>();
    const remembering: IsVariant = (word, folded) => {
      const answer = answers.get(word) ?? test(word, folded);
      answers.set(word, answer);
      return answer;
    };
    this.variantTests.set(hints, remembering);
    return remembering;
  }
}
