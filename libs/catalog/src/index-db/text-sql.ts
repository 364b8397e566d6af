import type { FieldScope, Term } from '@scrinium/model';
import type { EntityManager } from 'typeorm';
import { eachOf, STOP_POINT } from '../sql.js';
import { type Phrase, variantPhrasesOf } from '../words/variants.js';
import { languagesInUse } from './languages-in-use.js';
import type { PolicySql } from './policy-sql.js';
import { queryOf, type TextIndex, textIndexOf } from './text-index.js';

/** A word in the content counts for less than one in the description. */
const CONTENT_WEIGHT = 0.3;
/** A variant counts for less than the word as it was typed, and for less again outside the title. */
const VARIANT_WEIGHT = 0.3;
/** More than all the weights of a query together, so that an object which needs no variant comes before all that do. */
const EXACT_BONUS = 100;
/** A term is common if it stands in so many passages. */
export const COMMON = 1000;
/** Passages are counted up to here, to tell the rarest of several common terms. */
const COUNTED = 3 * COMMON;
/** SQLite refuses a pattern of 50,000 bytes. */
const MAX_PATTERN = 10_000;

const CLIMBS = "o.enclosed AND o.state <> 'Deleted'";
const TO_CONTAINER = 'CROSS JOIN relation r WHERE climbs AND r.subject = root AND r.predicate = :memberOf';

/** Terms of which an object must hold one, as it was typed or in a variant. */
export type Clause = (Term & { variants: Phrase[] })[];

/** The distinct clauses of a query, with the variants of their terms. */
export async function clausesOf(manager: EntityManager, terms: Term[][]): Promise<Clause[]> {
  const languages = await languagesInUse(manager);
  const clauses = terms.map((alternatives): Clause =>
    alternatives.map((term) => ({ ...term, variants: variantPhrasesOf(term, languages) })),
  );
  const keyOf = (clause: Clause) => JSON.stringify(clause.map((term) => ({ ...term, text: '' })));
  return [...new Map(clauses.map((clause) => [keyOf(clause), clause])).values()];
}

/** Matches each form of each of its terms. */
export function wideQueryOf(manager: EntityManager, clause: Clause): string {
  const index = textIndexOf(manager);
  return index.anyOf(
    clause.flatMap((term) => [
      queryOf(manager, term),
      ...term.variants.map((phrase) => index.queryOf(phrase, undefined)),
    ]),
  );
}

/** The clauses of a search. Only the matches of `scanned` are read whole; `probed` are looked up in the objects that those leave. */
export interface TermPlan {
  scanned: Clause[];
  /** Rarest first. */
  probed: Clause[];
}

/** Looking up a prefix costs as much as reading all its matches, and a field is not known to the text index. */
const canBeProbed = (clause: Clause): boolean => clause.every(({ isPrefix, scope }) => !isPrefix && !scope);

/** `counts` has each clause's number of passages. */
export function planOf(clauses: Clause[], counts: number[]): TermPlan {
  const counted = clauses
    .map((clause, at) => ({ clause, count: counts[at] ?? 0 }))
    .sort((a, b) => a.count - b.count);
  const scanned = Math.max(counted.filter(({ count }) => count < COMMON).length, 1);
  const rarestFirst = counted.map(({ clause }) => clause);
  return { scanned: rarestFirst.slice(0, scanned), probed: rarestFirst.slice(scanned) };
}

/** A field's phrase need not stand so in the description, which has names in another order. Its longest word does. */
function longestOf({ tokens, isPrefix }: Phrase): Phrase {
  const longest = tokens.reduce((a, b) => (b.length > a.length ? b : a));
  return { tokens: [longest], isPrefix: isPrefix && longest === tokens.at(-1) };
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

  /** Rows of `term` and `count`, for `planOf`. What cannot be probed counts as rare. */
  counts(clauses: Clause[]): string {
    const countOf = (clause: Clause, at: number) =>
      `SELECT ${at} AS term, COUNT(*) AS count
        FROM (${this.index.matching(this.given(wideQueryOf(this.manager, clause)), false)} LIMIT ${canBeProbed(clause) ? COUNTED : 0}) some_of`;
    return clauses.map(countOf).join(' UNION ALL ');
  }

  /** A table `name` of the PIDs, as `root`, of the objects that hold the term as it was typed. */
  holders(name: string, term: Term, inContent: boolean): string {
    return `${name}(root, climbs) AS (
      SELECT o.pid, ${CLIMBS} FROM (${this.exactMatches(term, false)}) matched ${this.visiblePassages(inContent)}
      UNION SELECT r.target, climbs FROM ${name} ${TO_CONTAINER})`;
  }

  /**
   * The table `found`, with the `root` and `score` of the objects that hold all clauses, each perhaps in another passage
   * or member; and `credited`, with the passages behind it. The engine's weight for a rare term counts restricted
   * text too, so it is divided out and taken from what the caller sees. Scores are whole numbers, so that they come
   * back from a cursor as they were.
   */
  ranking({ scanned, probed }: TermPlan): string {
    const matches = scanned.flatMap((clause, at) =>
      clause.flatMap((term, alternative) =>
        [this.exactMatches(term, true), ...this.variantMatches(term)].map(
          (rows, isVariant) =>
            `SELECT ${at} AS term, ${alternative} AS alternative, ${isVariant} AS is_variant, id, score FROM (${rows}) one WHERE ${STOP_POINT}`,
        ),
      ),
    );
    const nothing =
      'SELECT 0 AS term, 0 AS alternative, 0 AS is_variant, 0 AS id, CAST(0 AS float8) AS score WHERE 1 = 0';
    return `matched AS MATERIALIZED (${matches.join(' UNION ALL ') || nothing}),
      credited(root, climbs, term, alternative, is_variant, id, pid, position, score) AS (
        SELECT o.pid, ${CLIMBS}, term, alternative, is_variant, p.id, o.pid, p.position,
          matched.score * CASE WHEN p.position = 0 THEN 1 ELSE ${CONTENT_WEIGHT} END
        FROM matched ${this.visiblePassages(true)}
        UNION SELECT r.target, climbs, term, alternative, is_variant, id, pid, credited.position, score FROM credited ${TO_CONTAINER}),
      best AS (SELECT root, term, alternative, is_variant, MAX(score) AS score FROM credited GROUP BY root, term, alternative, is_variant),
      weighed AS (
        SELECT root, term, is_variant,
          score / MAX(score) OVER same / LN(2 + COUNT(*) OVER same) * CASE is_variant WHEN 1 THEN ${VARIANT_WEIGHT} ELSE 1 END AS score
        FROM best WINDOW same AS (PARTITION BY term, alternative, is_variant)),
      held AS (
        SELECT root, MIN(is_variant) AS is_variant, COALESCE(MAX(CASE is_variant WHEN 0 THEN score END), MAX(score)) AS score
        FROM weighed GROUP BY root, term),
      candidate AS MATERIALIZED (
        SELECT root, MAX(is_variant) AS is_variant, SUM(score) AS score FROM held GROUP BY root HAVING COUNT(*) = ${scanned.length}),
      probed AS MATERIALIZED (SELECT root, score + ${this.scoreOfProbed(probed)} AS score FROM candidate),
      found AS (SELECT root, CAST(ROUND(score * 1e9) AS BIGINT) AS score FROM probed WHERE score IS NOT NULL)`;
  }

  /** NULL for a candidate that lacks one of the clauses. Common ones count only by whether its description has them all. */
  private scoreOfProbed(clauses: Clause[]): string {
    const bonus = `${EXACT_BONUS} * (1 - is_variant)`;
    if (clauses.length === 0) return bonus;
    const { index, policy } = this;
    const exact = clauses.map((clause) => index.anyOf(clause.map((term) => queryOf(this.manager, term))));
    const weight = clauses.length / Math.log(2 + COMMON);
    const inDescription = `(${index.holds(this.given(index.allOf(exact)), 'candidate.root', 'description')}
      AND EXISTS (SELECT 1 FROM object x WHERE x.pid = candidate.root AND ${policy.may('see', 'x')}))`;
    const inSomePart = `EXISTS (WITH RECURSIVE part(pid) AS (
        SELECT candidate.root UNION SELECT subject FROM part CROSS JOIN relation WHERE target = part.pid AND predicate = :memberOf)
      SELECT 1 FROM part CROSS JOIN object x WHERE x.pid = part.pid AND (x.pid = candidate.root OR x.state <> 'Deleted') AND ${STOP_POINT}
        AND CASE WHEN x."hasText" AND ${index.holds('wanted.value', 'x.pid', 'content')} AND ${policy.may('read', 'x')} THEN TRUE
          ELSE ${index.holds('wanted.value', 'x.pid', 'description')} AND ${policy.may('see', 'x')} END)`;
    const holdsAll = (queries: string[]) =>
      `NOT EXISTS (SELECT 1 FROM ${eachOf(this.given(JSON.stringify(queries)).slice(1))} wanted WHERE NOT ${inSomePart})`;
    return `CASE WHEN ${inDescription} THEN ${weight} + ${bonus}
      WHEN NOT (${holdsAll(clauses.map((clause) => wideQueryOf(this.manager, clause)))}) THEN NULL
      WHEN ${holdsAll(exact)} THEN ${weight * CONTENT_WEIGHT} + ${bonus}
      ELSE ${weight * VARIANT_WEIGHT * CONTENT_WEIGHT} END`;
  }

  private queriesOf(phrases: Phrase[]): string[] {
    return phrases.map((phrase) => this.index.queryOf(phrase, undefined));
  }

  private exactMatches(term: Term, isScored: boolean): string {
    const matching = (query: string) => this.index.matching(this.given(query), isScored);
    return term.scope ? this.inFields(term.scope, [term], matching) : matching(queryOf(this.manager, term));
  }

  /** The engine would weigh each variant by its rarity in all text, so they count only by where they stand. */
  private variantMatches(term: Clause[number]): string[] {
    const { index } = this;
    if (term.variants.length === 0) return [];
    const matching = (query: string) =>
      `SELECT id, CAST(CASE WHEN in_title THEN 1 ELSE 0.5 END AS float8) AS score FROM (${index.locating(this.given(query))}) located`;
    if (term.scope) return [this.inFields(term.scope, term.variants, matching)];
    return [matching(index.without(index.anyOf(this.queriesOf(term.variants)), queryOf(this.manager, term)))];
  }

  /** The descriptions that have one of the phrases in these fields. The text index narrows them, where it has the fields. */
  private inFields(
    { ids, isInText }: FieldScope,
    phrases: Phrase[],
    matching: (query: string) => string,
  ): string {
    const likes = phrases.map(({ tokens, isPrefix }) => {
      const pattern = `% ${tokens.join(' ')}${isPrefix ? '' : ' '}`.slice(0, MAX_PATTERN).toWellFormed();
      return `f.words LIKE ${this.given(`${pattern}%`)}`;
    });
    const holds = `p.position = 0 AND f.pid = p.pid AND f.name IN (${ids.map(this.given).join(', ')}) AND (${likes.join(' OR ')})`;
    if (!isInText)
      return `SELECT p.id, CAST(1 AS float8) AS score FROM field_text f CROSS JOIN passage p WHERE ${holds}`;
    return `SELECT * FROM (${matching(this.index.anyOf(this.queriesOf(phrases.map(longestOf))))}) narrowed
      WHERE EXISTS (SELECT 1 FROM passage p CROSS JOIN field_text f WHERE p.id = narrowed.id AND ${holds})`;
  }

  /** Joins `matched` to its passage `p` and object `o`, if the caller may know what stands there. */
  private visiblePassages(inContent: boolean): string {
    const content = inContent ? `o."hasText" AND ${this.policy.may('read', 'o')}` : '1 = 0';
    return `CROSS JOIN passage p CROSS JOIN object o WHERE ${STOP_POINT} AND p.id = matched.id AND o.pid = p.pid
      AND CASE WHEN p.position = 0 THEN ${this.policy.may('see', 'o')} ELSE ${content} END`;
  }
}
