import { groupBy } from '@scrinium/model';
import type { EntityManager } from 'typeorm';
import { eachOf, sql } from '../sql.js';
import { countKeysOf } from './audiences.js';
import { type PolicySql } from './policy-sql.js';

// The facets of the unfiltered list are counted as objects change, so that it costs the same at any size.
// Objects under the rules of others are left out, as those can change without them.

/** When objects open, from which the facet `access` follows. No declared facet has such a name. */
const OPENS = 'opens at';

/** Call with -1 before the objects' rows change, and with 1 after. With `holder`, only for their places in that list. */
export async function tally(
  manager: EntityManager,
  pids: string[],
  step: 1 | -1,
  holder?: string,
): Promise<void> {
  const these = eachOf('pids');
  const facets =
    holder === undefined
      ? `SELECT name, value FROM facet WHERE pid IN ${these}
        UNION ALL SELECT 'model', model FROM object WHERE pid IN ${these}
        UNION ALL SELECT '${OPENS}', opens FROM object WHERE pid IN ${these}
        UNION ALL SELECT 'collection', holder FROM member WHERE member IN ${these}`
      : `SELECT 'collection' AS name, holder AS value FROM member WHERE member IN ${these} AND holder = :holder`;
  const upsert = `INSERT INTO tally (name, value, "seenBy", count)
    SELECT f.name, f.value, :key, ${step} * COUNT(*) FROM (${facets}) f WHERE 1 = 1 GROUP BY f.name, f.value
    ON CONFLICT (name, value, "seenBy") DO UPDATE SET count = tally.count + excluded.count RETURNING *`;
  for (const [key, counted] of await byCountKey(manager, pids))
    for (const row of await sql<{ count: number }>(manager, upsert, {
      pids: JSON.stringify(counted.map(({ pid }) => pid)),
      holder,
      key,
    })) {
      if (row.count === 0)
        await sql(
          manager,
          'DELETE FROM tally WHERE name = :name AND value = :value AND "seenBy" = :seenBy',
          row,
        );
    }
}

/** Those of the objects that are counted, under each of their keys. */
async function byCountKey(manager: EntityManager, pids: string[]): Promise<Map<string, { pid: string }[]>> {
  const query = `SELECT pid, "seenBy" FROM object WHERE pid IN ${eachOf('pids')} AND listed AND NOT guarded AND state <> 'Deleted'`;
  const rows = await sql<{ pid: string; seenBy: string }>(manager, query, { pids: JSON.stringify(pids) });
  const keyed = rows.flatMap(({ pid, seenBy }) => countKeysOf(seenBy).map((key) => ({ pid, key })));
  return groupBy(keyed, ({ key }) => key);
}

/** Rows of `name`, `value` and `count` for these facets, in which a value can come several times. */
export function talliedFor(policy: PolicySql, names: string[], listOf: (values: string[]) => string): string {
  const tallied = listOf(names.map((name) => (name === 'access' ? OPENS : name)));
  return `SELECT CASE name WHEN '${OPENS}' THEN 'access' ELSE name END,
    CASE WHEN name <> '${OPENS}' THEN value WHEN value <= :now THEN 'open' ELSE 'restricted' END, SUM(count)
    FROM tally WHERE ${policy.counts('"seenBy"')} AND name IN ${tallied} GROUP BY name, value`;
}
