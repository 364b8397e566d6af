import type { EntityManager } from 'typeorm';
import { sql } from '../sql.js';
import { countKeysOf } from './audiences.js';
import { type PolicySql } from './policy-sql.js';

// The facets of the unfiltered list are counted as objects change, so that it costs the same at any size.
// Objects under the rules of others are left out, as those can change without them.

/** When objects open, from which the facet `access` follows. No declared facet has such a name. */
const OPENS = 'opens at';

/** Call with -1 before an object's rows change, and with 1 after. With `holder`, only for its place in that list. */
export async function tally(
  manager: EntityManager,
  pid: string,
  step: 1 | -1,
  holder?: string,
): Promise<void> {
  const query = `SELECT "seenBy" FROM object WHERE pid = :pid AND listed AND NOT guarded AND state <> 'Deleted'`;
  const [object] = await sql<{ seenBy: string }>(manager, query, { pid });
  if (!object) return;
  const facets =
    holder === undefined
      ? `SELECT name, value FROM facet WHERE pid = :pid
        UNION ALL SELECT 'model', model FROM object WHERE pid = :pid
        UNION ALL SELECT '${OPENS}', opens FROM object WHERE pid = :pid
        UNION ALL SELECT 'collection', holder FROM member WHERE member = :pid`
      : "SELECT 'collection' AS name, holder AS value FROM member WHERE member = :pid AND holder = :holder";
  const upsert = `INSERT INTO tally (name, value, "seenBy", count)
    SELECT f.name, f.value, :key, ${step} FROM (${facets}) f WHERE 1 = 1
    ON CONFLICT (name, value, "seenBy") DO UPDATE SET count = tally.count + excluded.count RETURNING *`;
  for (const key of countKeysOf(object.seenBy))
    for (const row of await sql<{ count: number }>(manager, upsert, { pid, holder, key })) {
      if (row.count === 0)
        await sql(
          manager,
          'DELETE FROM tally WHERE name = :name AND value = :value AND "seenBy" = :seenBy',
          row,
        );
    }
}

/** Rows of `name`, `value` and `count` for these facets, in which a value can come several times. */
export function talliedFor(policy: PolicySql, names: string[], listOf: (values: string[]) => string): string {
  const tallied = listOf(names.map((name) => (name === 'access' ? OPENS : name)));
  return `SELECT CASE name WHEN '${OPENS}' THEN 'access' ELSE name END,
    CASE WHEN name <> '${OPENS}' THEN value WHEN value <= :now THEN 'open' ELSE 'restricted' END, SUM(count)
    FROM tally WHERE ${policy.counts('"seenBy"')} AND name IN ${tallied} GROUP BY name, value`;
}
