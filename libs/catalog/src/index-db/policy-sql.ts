import {
  ABILITIES,
  type Ability,
  type Action,
  EVERYONE,
  grantsOf,
  isAdmin,
  PREDICATES,
  SEVERAL,
  type StoredObject,
  type Viewer,
} from '@scrinium/model';
import { eachOf, type Parameters } from '../sql.js';
import type { GrantRow } from './entities.js';

/** Times are kept as ISO text. These sort before and after all of them. */
export const ALWAYS = '';
export const NEVER = '~';

export function timeText(time: number): string {
  return time >= Date.parse('9999-12-31') ? NEVER : time <= 0 ? ALWAYS : new Date(time).toISOString();
}

const bitOf = (ability: Ability): number => 1 << ABILITIES.indexOf(ability);

export function grantRowsOf(object: StoredObject): GrantRow[] {
  return grantsOf(object).map(({ principal, abilities, since, until, needsGuards }, position) => ({
    pid: object.record.pid,
    position,
    principal,
    abilities: abilities.reduce((bits, ability) => bits | bitOf(ability), 0),
    since: timeText(since),
    until: timeText(until),
    needsGuards,
  }));
}

/** The objects that `alias` points to through relations that meet `condition`, at any depth. */
const reached = (alias: string, condition: string): string => `WITH RECURSIVE reached(pid) AS (
  SELECT target FROM relation WHERE subject = ${alias}.pid AND ${condition}
  UNION
  SELECT target FROM relation, reached WHERE subject = reached.pid AND ${condition}
)`;

/** The model's `may` as conditions on a row of `object`, whose alias each method takes. */
export class PolicySql {
  /** To go with any query that uses these conditions. */
  readonly parameters: Parameters;
  readonly isAdmin: boolean;

  constructor(readonly viewer: Viewer) {
    this.isAdmin = isAdmin(viewer);
    this.parameters = {
      principals: JSON.stringify(viewer.principals),
      now: timeText(viewer.now),
      memberOf: PREDICATES.memberOf,
    };
  }

  may(action: Action, o: string): string {
    if (this.isAdmin) return '1 = 1';
    const byRole = this.gives(o, action, 'AND NOT g."needsGuards"');
    if (action === 'see') {
      const hidden = `EXISTS (${reached(o, 'predicate = :memberOf')}
        SELECT 1 FROM reached JOIN object box ON box.pid = reached.pid WHERE NOT ${this.gives('box', 'see members')})`;
      // Most objects are decided by a column of their own.
      return `CASE WHEN NOT ${o}.enclosed AND ${o}."seenBy" <> '${SEVERAL}' THEN ${this.counts(`${o}."seenBy"`)}
        ELSE ${byRole} OR (${this.gives(o, 'see')} AND NOT ${hidden}) END`;
    }
    const guardsAgree = this.allGuards(o, (guard) => this.gives(guard, 'read guarded'));
    const isOpenToAll = `${o}."seenBy" = '${EVERYONE}' AND NOT ${o}.guarded AND ${this.isOwnOpen(o)}`;
    return `(${action === 'read' ? `(${isOpenToAll}) OR ` : ''}${byRole}
      OR (${this.gives(o, action)} AND ${this.may('see', o)} AND ${guardsAgree}))`;
  }

  /** For lists of members and the like, which leave out what is deleted even for its owner. */
  seesLiving(o: string): string {
    return `(${o}.state <> 'Deleted' AND ${this.may('see', o)})`;
  }

  /** Whether what is counted under a key of `viewersKeyOf` counts for this viewer. */
  counts(key: string): string {
    return this.isAdmin ? '1 = 1' : `${key} IN ${eachOf('principals')}`;
  }

  /** Whether everybody may read the content now, the object's own state apart. */
  isOpen(o: string): string {
    const isOpenGuard = (guard: string) => `(${guard}.state = 'Active' AND ${this.isOwnOpen(guard)})`;
    return `(${this.isOwnOpen(o)} AND ${this.allGuards(o, isOpenGuard)})`;
  }

  private isOwnOpen(o: string): string {
    return `(${o}.opens IS NOT NULL AND ${o}.opens <= :now)`;
  }

  private gives(o: string, ability: Ability, condition = ''): string {
    return `EXISTS (SELECT 1 FROM access_grant g WHERE g.pid = ${o}.pid AND (g.abilities & ${bitOf(ability)}) <> 0
      AND g.since <= :now AND :now < g.until AND g.principal IN ${eachOf('principals')} ${condition})`;
  }

  private allGuards(o: string, holds: (alias: string) => string): string {
    return `(NOT ${o}.guarded OR NOT EXISTS (${reached(o, 'guards')}
      SELECT 1 FROM reached LEFT JOIN object guard ON guard.pid = reached.pid WHERE guard.pid IS NULL OR NOT ${holds('guard')}))`;
  }
}
