import type { EntityManager } from 'typeorm';
import { sql } from '../sql.js';
import { NEVER, type PolicySql } from './policy-sql.js';

// The facets of the unfiltered list are counted as objects change, so that it costs the same at any size.
// Objects under the rules of others are left out, as those can change without them.

/** Call with -1 before an object's rows change, and with 1 after. With `holder`, only for its place in that list. */
export async function tally(
  manager: EntityManager,
  pid: string,
  step: 1 | -1,
  holder?: string,
): Promise<void> {
  const facets =
    holder === undefined
      ? `SELECT name, value FROM facet WHERE pid = :pid
        UNION ALL SELECT 'model', model FROM object WHERE pid = :pid
        UNION ALL SELECT 'opens', COALESCE(opens, '${NEVER}') FROM object WHERE pid = :pid
        UNION ALL SELECT 'collection', holder FROM member WHERE member = :pid`
      : "SELECT 'collection' AS name, holder AS value FROM member WHERE member = :pid AND holder = :holder";
  const upsert = `INSERT INTO tally (name, value, "seenBy", count)
    SELECT f.name, f.value, o."seenBy", ${step} FROM object o CROSS JOIN (${facets}) f
    WHERE o.pid = :pid AND o.listed AND NOT o.guarded AND o.state <> 'Deleted'
    ON CONFLICT (name, value, "seenBy") DO UPDATE SET count = tally.count + excluded.count RETURNING *`;
  for (const row of await sql<{ count: number }>(manager, upsert, { pid, holder })) {
    if (row.count === 0)
      await sql(
        manager,
        'DELETE FROM tally WHERE name = :name AND value = :value AND "seenBy" = :seenBy',
        row,
      );
  }
}

/** Rows of `name`, `value` and `count`, in which a value can come several times. */
export function talliedFor(policy: PolicySql): string {
  return `SELECT CASE name WHEN 'opens' THEN 'access' ELSE name END,
    CASE WHEN name <> 'opens' THEN value WHEN value <= :now THEN 'open' ELSE 'restricted' END, count
    FROM tally WHERE ${policy.counts('"seenBy"')}`;
}
