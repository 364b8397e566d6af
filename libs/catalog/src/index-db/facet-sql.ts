import { STOP_POINT } from '../sql.js';
import { soughtFormsOf } from '../words/variants.js';
import { SPAN } from './facets.js';
import type { Part } from './list-sql.js';
import type { QuerySql } from './query-sql.js';
import { talliedFor } from './tally.js';

const FACET_VALUES = 50;
/** Years have an order of their own, so they are given whole, as far as a record's four digits reach. */
const YEAR_VALUES = 10_000;
const MAX_CONTAINED_WORDS = 10;

/** Facets that are counted over the same objects. */
export interface Counting {
  /** `FROM … WHERE …`, for their rows `o`. */
  from: string;
  /** Whether they are all that the caller sees, so that the tallies serve. */
  isWhole: boolean;
  names: string[];
  /** The models of the Collections that count what the Collections in them hold. */
  through: string[];
}

/** Counts facets. A statement can have several, which `id` tells apart. */
export class FacetSql {
  private readonly summed: string;

  constructor(
    private readonly query: QuerySql,
    private readonly counting: Counting,
    private readonly id = 0,
  ) {
    this.summed = `summed${id}`;
  }

  /** Each facet's `name` and most frequent `value`s, with their counts as `number`. The `chosen` are among them. */
  frequent(names: string[], chosen: string[] = []): Part {
    const isChosen = chosen.length > 0 ? `OR value IN ${this.query.listOf(chosen)}` : '';
    return {
      tables: this.tables(),
      select: `${this.rows()} WHERE name IN ${this.query.listOf(['', ...names])} AND (place <= ${FACET_VALUES}
        OR name = '${SPAN}' OR (name = 'year' AND place <= ${YEAR_VALUES}) ${isChosen})`,
    };
  }

  /** The number of objects, as `number`. It needs the facet `model`. */
  total(): string {
    return `SELECT 'total', 0, '', '', COALESCE(SUM(count), 0), '', '', '' FROM ${this.summed} WHERE name = 'model'`;
  }

  /** A page of the values that contain each word of a text, and how many do. */
  containing(text: string, offset: number, limit: number): Part {
    return {
      tables: this.tables(this.contains(text)),
      select: `${this.rows()} WHERE place > ${offset} AND place <= ${offset + limit}
        UNION ALL SELECT 'total', 0, '', '', COUNT(*), '', '', '' FROM ${this.summed}`,
    };
  }

  private rows(): string {
    return `SELECT 'facet' AS kind, place, name, value, count AS number, '' AS title, '' AS text, '' AS hints FROM ${this.summed}`;
  }

  private tables(isWanted = '1 = 1'): string {
    const { query, id } = this;
    const { policy } = query;
    const { from, isWhole, names, through } = this.counting;
    const has = (name: string) => names.includes(name);
    const chosen = `chosen${id}`;
    const access = has('access') ? `CASE WHEN ${policy.isOpen('o')} THEN 'open' ELSE 'restricted' END` : "''";
    const untallied = isWhole ? 'AND o.guarded = TRUE AND o.enclosed = FALSE' : '';
    // `|| ''` keeps SQLite from looking up each name, where one pass over an object's rows is quicker.
    const counts = [
      `SELECT f.name, f.value, COUNT(*) FROM ${chosen} c CROSS JOIN facet f
        WHERE f.pid = c.pid AND f.name || '' IN ${query.listOf(names)} GROUP BY f.name, f.value`,
      has('model') && `SELECT 'model', model, COUNT(*) FROM ${chosen} GROUP BY model`,
      has('access') && `SELECT 'access', access, COUNT(*) FROM ${chosen} GROUP BY access`,
      has('collection') &&
        `SELECT 'collection', m.holder, COUNT(*) FROM ${chosen} c CROSS JOIN member m WHERE m.member = c.pid GROUP BY m.holder`,
      isWhole && talliedFor(policy, names, (values) => query.listOf(values)),
    ];
    const isDeep = has('collection') && through.length > 0;
    const direct = `direct${id}`;
    return `${chosen} AS MATERIALIZED (SELECT o.pid, o.model, ${access} AS access ${from} ${untallied}),
      ${direct}(name, value, count) AS (${counts.filter(Boolean).join(' UNION ALL ')}),
      ${isDeep ? this.atAllDepths(direct, chosen) : ''}
      ${this.summed} AS MATERIALIZED (
        SELECT name, value, SUM(count) AS count, ROW_NUMBER() OVER (PARTITION BY name ORDER BY SUM(count) DESC, value) AS place
        FROM ${isDeep ? `deep${id}` : direct} counted WHERE ${STOP_POINT} AND ${isWanted}
          AND (name <> 'collection' OR EXISTS (SELECT 1 FROM object c WHERE c.pid = counted.value AND ${policy.seesLiving('c')}))
        GROUP BY name, value)`;
  }

  /** The table `deep`. A Collection that holds others is counted anew, as an object can be in several of them. */
  private atAllDepths(direct: string, chosen: string): string {
    const { query, id } = this;
    const { from, isWhole, through } = this.counting;
    const isChosen = isWhole
      ? `EXISTS (SELECT 1 ${from} AND o.pid = m.member)`
      : `m.member || '' IN (SELECT pid FROM ${chosen})`;
    return `nesting${id}(holder, part) AS MATERIALIZED (
        SELECT m.holder, c.pid FROM object c CROSS JOIN member m
        WHERE c.model IN ${query.listOf(through)} AND m.member = c.pid AND ${query.policy.seesLiving('c')}),
      below${id}(top, part) AS (
        SELECT holder, holder FROM nesting${id}
        UNION SELECT top, n.part FROM below${id} b JOIN nesting${id} n ON n.holder = b.part WHERE ${STOP_POINT}),
      deep${id}(name, value, count) AS (
        SELECT * FROM ${direct} WHERE name <> 'collection' OR value NOT IN (SELECT holder FROM nesting${id})
        UNION ALL SELECT 'collection', top, COUNT(DISTINCT m.member) FROM below${id} b CROSS JOIN member m
          WHERE m.holder = b.part AND m.member <> top AND ${STOP_POINT} AND ${isChosen} GROUP BY top),`;
  }

  /** A Collection is known by its label, and a value without rows in `facet` by itself. */
  private contains(text: string): string {
    const words = soughtFormsOf(text).slice(0, MAX_CONTAINED_WORDS);
    if (words.length === 0) return '1 = 1';
    const test = (column: string) =>
      words
        .map((forms) => forms.map((form) => `${column} LIKE ${this.query.given(`%${form}%`)}`).join(' OR '))
        .map((any) => `(${any})`)
        .join(' AND ');
    const [name] = this.counting.names;
    if (name === 'model' || name === 'access') return test('LOWER(value)');
    const row =
      name === 'collection'
        ? "SELECT words FROM field f WHERE f.pid = counted.value AND f.name = 'label'"
        : 'SELECT words FROM facet f WHERE f.name = counted.name AND f.value = counted.value';
    return `EXISTS (SELECT 1 FROM (${row} LIMIT 1) one WHERE ${test('words')})`;
  }
}
