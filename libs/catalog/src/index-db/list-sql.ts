import type { Sort } from '@scrinium/model';

/** The rows of a list's one statement. Each function that makes a `Part` says what its columns hold. */
export interface ListRow {
  kind: 'total' | 'facet' | 'hit' | 'passage';
  place: number;
  name: string;
  value: string;
  number: number;
  title: string;
  text: string;
  hints: string;
}

/** Common table expressions, and the `ListRow`s that come of them. */
export interface Part {
  tables: string;
  select: string;
}

const SORT_KEYS = new Map([
  ['relevance', 'found.score'],
  // What has no date comes last either way.
  ['date', "COALESCE(NULLIF(o.date, ''), '~')"],
]);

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
      ${sort === 'relevance' ? "'', key" : 'key, 0'}, '', o.stored, '' FROM page CROSS JOIN object o WHERE o.pid = page.pid`,
  };
}

/** For each hit, as `name`, the passage that shows best why it was found. `value` is the PID of the passage's own object. */
export function passageRows(): Part {
  return {
    tables: `ranked AS (
      SELECT root, id, ROW_NUMBER() OVER (PARTITION BY root ORDER BY COUNT(DISTINCT term) DESC, MIN(is_variant), SUM(score) DESC, MIN(pid), MIN(position)) AS place
      FROM credited WHERE root IN (SELECT pid FROM page) GROUP BY root, id)`,
    select: `SELECT 'passage', 0, root, p.pid, 0, p.title, p.body, p.hints FROM ranked CROSS JOIN passage p WHERE p.id = ranked.id AND place = 1`,
  };
}
