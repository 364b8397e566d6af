import type { Sort } from '@scrinium/model';
import type { PolicySql } from './policy-sql.js';
import { talliedFor } from './tally.js';

/** The rows of a list's one statement. Each function below says what its columns hold. */
export interface ListRow {
  kind: 'total' | 'facet' | 'hit' | 'passage';
  place: number;
  name: string;
  value: string;
  number: number;
  title: string;
  text: string;
}

/** Common table expressions, and the `ListRow`s that come of them. */
interface Part {
  tables: string;
  select: string;
}

const FACET_VALUES = 50;
const SORT_KEYS = new Map([
  ['relevance', 'found.score'],
  // What has no date comes last either way.
  ['date', "COALESCE(NULLIF(o.date, ''), '~')"],
]);

/** The total as `number`; and each facet's `name` and `value`, with its count as `number`. `isWhole` uses the tallies. */
export function facetRows(from: string, policy: PolicySql, isWhole: boolean): Part {
  const access = `CASE WHEN ${policy.isOpen('o')} THEN 'open' ELSE 'restricted' END`;
  const untallied = isWhole ? 'AND o.guarded = TRUE AND o.enclosed = FALSE' : '';
  return {
    tables: `chosen AS MATERIALIZED (SELECT o.pid, o.model, ${access} AS access ${from} ${untallied}),
      counted(name, value, count) AS (
        SELECT 'model', model, COUNT(*) FROM chosen GROUP BY model
        UNION ALL SELECT 'access', access, COUNT(*) FROM chosen GROUP BY access
        UNION ALL SELECT f.name, f.value, COUNT(*) FROM chosen CROSS JOIN facet f WHERE f.pid = chosen.pid GROUP BY f.name, f.value
        UNION ALL SELECT 'collection', m.holder, COUNT(*) FROM chosen CROSS JOIN member m WHERE m.member = chosen.pid GROUP BY m.holder
        ${isWhole ? `UNION ALL ${talliedFor(policy)}` : ''}),
      summed AS MATERIALIZED (
        SELECT name, value, SUM(count) AS count, ROW_NUMBER() OVER (PARTITION BY name ORDER BY SUM(count) DESC, value) AS place FROM counted
        WHERE name <> 'collection' OR EXISTS (SELECT 1 FROM object c WHERE c.pid = counted.value AND ${policy.seesLiving('c')})
        GROUP BY name, value)`,
    select: `SELECT 'facet' AS kind, place, name, value, count AS number, '' AS title, '' AS text FROM summed WHERE place <= ${FACET_VALUES}
      UNION ALL SELECT 'total', 0, '', '', COALESCE(SUM(count), 0), '', '' FROM summed WHERE name = 'model'`,
  };
}

/** Each hit's PID as `name` and its stored form as `text`. Its sort key is `number` for relevance, and else `value`. */
export function pageRows(from: string, sort: Sort, limit: number, hasCursor: boolean): Part {
  const name = sort.replace('-', '');
  const key = SORT_KEYS.get(sort) ?? `o."${name === 'modified' ? 'lastModified' : name}"`;
  const isDescending = sort === 'relevance' || sort.startsWith('-');
  const direction = isDescending ? 'DESC' : 'ASC';
  const afterCursor = hasCursor
    ? `AND (${key}, o.pid) ${isDescending ? '<' : '>'} (:afterKey, :afterPid)`
    : '';
  return {
    tables: `page AS MATERIALIZED (SELECT o.pid, ${key} AS key ${from} ${afterCursor}
      ORDER BY ${key} ${direction}, o.pid ${direction} LIMIT ${limit})`,
    select: `SELECT 'hit', ROW_NUMBER() OVER (ORDER BY key ${direction}, page.pid ${direction}), page.pid,
      ${sort === 'relevance' ? "'', key" : 'key, 0'}, '', o.stored FROM page CROSS JOIN object o WHERE o.pid = page.pid`,
  };
}

/** For each hit, as `name`, the passage that shows best why it was found. `value` is the PID of the passage's own object. */
export function passageRows(): Part {
  return {
    tables: `ranked AS (
      SELECT root, id, ROW_NUMBER() OVER (PARTITION BY root ORDER BY COUNT(*) DESC, SUM(score) DESC, MIN(pid), MIN(position)) AS place
      FROM credited WHERE root IN (SELECT pid FROM page) GROUP BY root, id)`,
    select: `SELECT 'passage', 0, root, p.pid, 0, p.title, p.body FROM ranked CROSS JOIN passage p WHERE p.id = ranked.id AND place = 1`,
  };
}
