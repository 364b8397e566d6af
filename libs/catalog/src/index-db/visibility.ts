import { PREDICATES, type Visibility } from '@scrinium/model';
import type { Parameters } from '../sql.js';

// The policy of libs/model as conditions on a row of `object`. A test holds the two to the same answers.

/** Times are kept as ISO text. These sort before and after all of them. */
export const ALWAYS = '';
export const NEVER = '~';

export function timeText(time: number): string {
  return time >= Date.parse('9999-12-31') ? NEVER : time <= 0 ? ALWAYS : new Date(time).toISOString();
}

/** The objects that `alias` points to through relations that meet `condition`, at any depth. */
const reached = (alias: string, condition: string): string => `WITH RECURSIVE reached(pid) AS (
  SELECT target FROM relation WHERE subject = ${alias}.pid AND ${condition}
  UNION
  SELECT target FROM relation, reached WHERE subject = reached.pid AND ${condition}
)`;

export class PolicySql {
  /** To go with any query that uses these conditions. */
  readonly parameters: Parameters;

  constructor(readonly visibility: Visibility) {
    const { owner = '', principals, now } = visibility;
    this.parameters = {
      viewer: owner,
      principals: ['', ...principals],
      now: timeText(now),
      memberOf: PREDICATES.memberOf,
    };
  }

  manages(o: string): string {
    return this.visibility.everything ? '1 = 1' : `${o}.owner = :viewer`;
  }

  sees(o: string): string {
    if (this.visibility.everything) return '1 = 1';
    const hidden = `EXISTS (${reached(o, 'predicate = :memberOf')}
      SELECT 1 FROM reached JOIN object box ON box.pid = reached.pid WHERE box."hidesMembers" AND box.owner <> :viewer)`;
    return `(${o}.owner = :viewer OR (${o}.state = 'Active' AND (NOT ${o}.enclosed OR NOT ${hidden})))`;
  }

  /** For lists of members and the like, which leave out what is deleted even for its owner. */
  seesLiving(o: string): string {
    return `(${o}.state <> 'Deleted' AND ${this.sees(o)})`;
  }

  readsContent(o: string): string {
    if (this.visibility.everything) return '1 = 1';
    const admits = (
      x: string,
    ) => `(${x}.state = 'Active' AND ${x}.opens IS NOT NULL AND (${x}.opens <= :now OR ${x}.owner = :viewer
      OR EXISTS (SELECT 1 FROM rule WHERE rule.pid = ${x}.pid AND principal IN (:...principals) AND expires > :now)))`;
    return `(${o}.owner = :viewer OR (${this.sees(o)} AND ${admits(o)} AND ${this.allGuards(o, admits)}))`;
  }

  /** Whether everybody may read the content now, the object's own state apart. */
  isOpen(o: string): string {
    const open = (x: string) => `(${x}.opens IS NOT NULL AND ${x}.opens <= :now)`;
    return `(${open(o)} AND ${this.allGuards(o, (x) => `(${x}.state = 'Active' AND ${open(x)})`)})`;
  }

  private allGuards(o: string, holds: (alias: string) => string): string {
    return `(NOT ${o}.guarded OR NOT EXISTS (${reached(o, 'guards')}
      SELECT 1 FROM reached LEFT JOIN object guard ON guard.pid = reached.pid WHERE guard.pid IS NULL OR NOT ${holds('guard')}))`;
  }
}
