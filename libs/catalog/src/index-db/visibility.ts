import { PREDICATES, type Visibility } from '@scrinium/model';
import type { ObjectLiteral, SelectQueryBuilder } from 'typeorm';

/** Whether some Container around the object, at any depth, is someone else's and hides its members. */
const hiddenByContainer = (alias: string): string => `EXISTS (
  WITH RECURSIVE around(pid) AS (
    SELECT target FROM relation WHERE subject = ${alias}.pid AND predicate = :memberOf
    UNION
    SELECT target FROM relation, around WHERE subject = around.pid AND predicate = :memberOf
  )
  SELECT 1 FROM around JOIN object container ON container.pid = around.pid
  WHERE container."hidesMembers" AND container.owner <> :viewer
)`;

/** The policy's `see`, as a condition on the object row called `alias`. */
export function visibleCondition<T extends ObjectLiteral>(
  query: SelectQueryBuilder<T>,
  alias: string,
  { everything, owner }: Visibility,
): string {
  if (everything) return '1 = 1';
  query.setParameters({ viewer: owner ?? '', memberOf: PREDICATES.memberOf });
  const shown = `${alias}.state = 'Active' AND (NOT ${alias}.enclosed OR NOT ${hiddenByContainer(alias)})`;
  return `(${alias}.owner = :viewer OR (${shown}))`;
}
