import type { Term } from '@scrinium/model';
import type { EntityManager } from 'typeorm';
import { eachOf, STOP_POINT } from '../sql.js';
import type { PolicySql } from './policy-sql.js';
import { queryOf, type TextIndex, textIndexOf } from './text-index.js';

/** A word in the content counts for less than one in the description. */
const CONTENT_WEIGHT = 0.3;
/** A term is common if it stands in so many passages. */
export const COMMON = 1000;
/** Passages are counted up to here, to tell the rarest of several common terms. */
const COUNTED = 3 * COMMON;

const CLIMBS = "o.enclosed AND o.state <> 'Deleted'";
const TO_CONTAINER = 'CROSS JOIN relation r WHERE climbs AND r.subject = root AND r.predicate = :memberOf';

/** The terms of a search. Only the matches of `scanned` are read whole; `probed` are looked up in the objects that those leave. */
export interface TermPlan {
  scanned: Term[];
  /** Rarest first. */
  probed: Term[];
}

/** `counts` has each term's number of passages. Looking up a prefix costs as much as reading all its matches. */
export function planOf(terms: Term[], counts: number[]): TermPlan {
  const counted = terms
    .map((term, at) => ({ term, count: term.isPrefix ? 0 : (counts[at] ?? 0) }))
    .sort((a, b) => a.count - b.count);
  const scanned = Math.max(counted.filter(({ count }) => count < COMMON).length, 1);
  const rarestFirst = counted.map(({ term }) => term);
  return { scanned: rarestFirst.slice(0, scanned), probed: rarestFirst.slice(scanned) };
}

/** The full-text part of a query. A match counts for its object and for the Containers around it. */
export class TextSql {
  private readonly index: TextIndex;

  constructor(
    private readonly manager: EntityManager,
    private readonly policy: PolicySql,
    /** Makes a parameter of a value. */
    private readonly given: (value: string) => string,
  ) {
    this.index = textIndexOf(manager);
  }

  /** Rows of `term` and `count`, for `planOf`. */
  counts(terms: Term[]): string {
    const countOf = (term: Term, at: number) =>
      `SELECT ${at} AS term, COUNT(*) AS count FROM (${this.matching(term, false)} LIMIT ${term.isPrefix ? 0 : COUNTED}) some_of`;
    return terms.map(countOf).join(' UNION ALL ');
  }

  /** A table `name` of the PIDs, as `root`, of the objects that hold the term. */
  holders(name: string, term: Term, inContent: boolean): string {
    return `${name}(root, climbs) AS (
      SELECT o.pid, ${CLIMBS} FROM (${this.matching(term, false)}) matched ${this.visiblePassages(inContent)}
      UNION SELECT r.target, climbs FROM ${name} ${TO_CONTAINER})`;
  }

  /**
   * The table `found`, with the `root` and `score` of the objects that hold all terms, each perhaps in another passage
   * or member; and `credited`, with the passages behind it. The engine's weight for a rare term counts restricted
   * text too, so it is divided out and taken from what the caller sees. Scores are whole numbers, so that they come
   * back from a cursor as they were.
   */
  ranking({ scanned, probed }: TermPlan): string {
    const matches = scanned.map(
      (term, at) =>
        `SELECT ${at} AS term, id, score FROM (${this.matching(term, true)}) one WHERE ${STOP_POINT}`,
    );
    return `matched AS MATERIALIZED (${matches.join(' UNION ALL ') || 'SELECT 0 AS term, 0 AS id, CAST(0 AS float8) AS score WHERE 1 = 0'}),
      credited(root, climbs, term, id, pid, position, score) AS (
        SELECT o.pid, ${CLIMBS}, term, p.id, o.pid, p.position,
          matched.score * CASE WHEN p.position = 0 THEN 1 ELSE ${CONTENT_WEIGHT} END
        FROM matched ${this.visiblePassages(true)}
        UNION SELECT r.target, climbs, term, id, pid, credited.position, score FROM credited ${TO_CONTAINER}),
      best AS (SELECT root, term, MAX(score) AS score FROM credited GROUP BY root, term),
      weighed AS (SELECT root, score / MAX(score) OVER same / LN(2 + COUNT(*) OVER same) AS score FROM best WINDOW same AS (PARTITION BY term)),
      candidate AS MATERIALIZED (SELECT root, SUM(score) AS score FROM weighed GROUP BY root HAVING COUNT(*) = ${scanned.length}),
      probed AS MATERIALIZED (SELECT root, score + ${this.scoreOfProbed(probed)} AS score FROM candidate),
      found AS (SELECT root, CAST(ROUND(score * 1e9) AS BIGINT) AS score FROM probed WHERE score IS NOT NULL)`;
  }

  /** NULL for a candidate that lacks one of the terms. Common terms count only by whether its description has them all. */
  private scoreOfProbed(terms: Term[]): string {
    if (terms.length === 0) return '0';
    const { index, policy } = this;
    const queries = terms.map((term) => queryOf(this.manager, term));
    const weight = terms.length / Math.log(2 + COMMON);
    const inDescription = `(${index.holds(this.given(index.allOf(queries)), 'candidate.root', 'description')}
      AND EXISTS (SELECT 1 FROM object x WHERE x.pid = candidate.root AND ${policy.may('see', 'x')}))`;
    const inSomePart = `EXISTS (WITH RECURSIVE part(pid) AS (
        SELECT candidate.root UNION SELECT subject FROM part CROSS JOIN relation WHERE target = part.pid AND predicate = :memberOf)
      SELECT 1 FROM part CROSS JOIN object x WHERE x.pid = part.pid AND (x.pid = candidate.root OR x.state <> 'Deleted') AND ${STOP_POINT}
        AND CASE WHEN x."hasText" AND ${index.holds('wanted.value', 'x.pid', 'content')} AND ${policy.may('read', 'x')} THEN TRUE
          ELSE ${index.holds('wanted.value', 'x.pid', 'description')} AND ${policy.may('see', 'x')} END)`;
    const wanted = eachOf(this.given(JSON.stringify(queries)).slice(1));
    return `CASE WHEN ${inDescription} THEN ${weight}
      WHEN NOT EXISTS (SELECT 1 FROM ${wanted} wanted WHERE NOT ${inSomePart}) THEN ${weight * CONTENT_WEIGHT} END`;
  }

  private matching(term: Term, isScored: boolean): string {
    return this.index.matching(this.given(queryOf(this.manager, term)), isScored);
  }

  /** Joins `matched` to its passage `p` and object `o`, if the caller may know what stands there. */
  private visiblePassages(inContent: boolean): string {
    const content = inContent ? `o."hasText" AND ${this.policy.may('read', 'o')}` : '1 = 0';
    return `CROSS JOIN passage p CROSS JOIN object o WHERE ${STOP_POINT} AND p.id = matched.id AND o.pid = p.pid
      AND CASE WHEN p.position = 0 THEN ${this.policy.may('see', 'o')} ELSE ${content} END`;
  }
}
