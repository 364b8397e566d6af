import {
  ABILITIES,
  type Ability,
  type Action,
  EVERYONE,
  grantsOf,
  homePrincipal,
  inheritedAs,
  isAdmin,
  PREDICATES,
  type ReadAction,
  type StoredObject,
  type Viewer,
} from '@scrinium/model';
import { eachOf, type Parameters } from '../sql.js';
import type { GrantRow } from './entities.js';

/** Times are kept as ISO text. These sort before and after all of them. */
export const ALWAYS = '';
export const NEVER = '~';

/** The start of a key of `audiences.ts` that names an owner beside others. Such keys sort after all the rest. */
export const OWNER_KEY = '~';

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
  UNION SELECT target FROM relation, reached WHERE subject = reached.pid AND ${condition}
)`;

/** Whether a Container around `alias`, called `box`, meets the condition. */
export const inContainer = (alias: string, condition: string): string =>
  `EXISTS (${reached(alias, 'predicate = :memberOf')}
    SELECT 1 FROM reached JOIN object box ON box.pid = reached.pid WHERE ${condition})`;

const PRINCIPALS = eachOf('principals');
const FALSE = '1 = 0';

/** The model's `may` as conditions on a row of `object`, whose alias each method takes. */
export class PolicySql {
  /** To go with any query that uses these conditions. */
  readonly parameters: Parameters;
  readonly isAdmin: boolean;
  /** Nobody else has a role, so a visitor's queries leave all that out. */
  private readonly isSignedIn: boolean;

  constructor(readonly viewer: Viewer) {
    this.isAdmin = isAdmin(viewer);
    this.isSignedIn = viewer.principals.length > 1;
    this.parameters = {
      principals: JSON.stringify(viewer.principals),
      link: viewer.link ?? viewer.readingLink ?? '',
      now: timeText(viewer.now),
      memberOf: PREDICATES.memberOf,
    };
  }

  may(action: ReadAction, o: string): string {
    if (this.isAdmin) return '1 = 1';
    const byRole = this.hasRole(action, o);
    const isNotHeld = `NOT ${o}.held AND (NOT ${o}.enclosed OR NOT ${inContainer(o, 'box.held')})`;
    if (action === 'inspect') return `(${byRole} AND ${isNotHeld})`;
    if (action === 'see') {
      const isHidden = inContainer(o, `NOT ${this.gives('box', 'see members')}`);
      const byOthers = [
        this.isSignedIn && `${o}.home IN ${this.homes('see')}`,
        this.isSignedIn && `(${o}."seenBy" >= '${OWNER_KEY}' AND ${this.gives(o, 'see')})`,
        this.viewer.link !== undefined && `${o}.pid = :link`,
      ];
      // Most objects are decided by columns of their own.
      return `CASE WHEN ${o}.held THEN FALSE
        WHEN NOT ${o}.enclosed THEN ${anyOf([`${o}."seenBy" IN ${PRINCIPALS}`, ...byOthers])}
        ELSE ((${this.gives(o, 'see')} AND NOT ${isHidden}) OR ${byRole}) AND ${isNotHeld} END`;
    }
    const guardsAgree = this.allGuards(o, (guard) => this.gives(guard, 'read guarded'));
    const isOpenToAll = `${o}."seenBy" = '${EVERYONE}' AND NOT ${o}.guarded AND ${this.isOwnOpen(o)}`;
    const byRules = anyOf([
      `(${this.gives(o, 'read')} AND ${guardsAgree})`,
      this.viewer.readingLink !== undefined &&
        `${o}.pid = :link OR (${o}.enclosed AND ${inContainer(o, 'box.pid = :link')})`,
    ]);
    return `((${isOpenToAll}) OR (${byRole} AND ${isNotHeld}) OR (${byRules} AND ${this.may('see', o)}))`;
  }

  /** Whether a role or a share link has the action, on the object, a Container around it or a home. */
  hasRole(action: Action, o: string): string {
    const isLinked = this.viewer.link !== undefined && (action === 'see' || action === 'read');
    const on = (alias: string, byGrant: string) =>
      anyOf([
        isLinked && `${alias}.pid = :link`,
        this.isSignedIn && `${alias}.home IN ${this.homes(action)}`,
        this.isSignedIn && byGrant,
      ]);
    const own = on(o, this.givesRole(o, action));
    if (own === FALSE) return own;
    const passed = on('box', `(box."passesRoles" AND ${this.givesRole('box', inheritedAs(action))})`);
    return `(${own} OR (${o}.enclosed AND ${inContainer(o, passed)}))`;
  }

  /** The PIDs of the homes whose roles give the action. It does not depend on the row, so a statement works it out once. */
  homes(action: Action): string {
    return `(WITH RECURSIVE mine(pid) AS (
      SELECT h.pid FROM home h WHERE h."isUsable" AND ${this.givesRole('h', inheritedAs(action))}
      UNION SELECT h.pid FROM mine, home h WHERE h.parent = mine.pid
    ) SELECT pid FROM mine)`;
  }

  /** The PIDs of the objects whose own rights or roles name the viewer, an owner's apart. */
  named(): string {
    return `(SELECT g.pid FROM access_grant g WHERE g.position > 0 AND g.principal <> '${EVERYONE}'
      AND g.principal IN ${PRINCIPALS} AND :now < g.until)`;
  }

  /** For lists of members and the like, which leave out what is deleted even for its owner. */
  seesLiving(o: string): string {
    return `(${o}.state <> 'Deleted' AND ${this.may('see', o)})`;
  }

  /** Whether what is counted under a key of `audiences.ts` counts for this viewer. It does not know of share links. */
  counts(key: string): string {
    // With both ends, or SQLite would read the whole table in the order of its groups.
    if (this.isAdmin) return `(${key} >= '' AND ${key} < '${OWNER_KEY}')`;
    if (!this.isSignedIn) return `${key} = '${EVERYONE}'`;
    return `${key} IN (WITH mine(key, shared) AS (
        SELECT a.key, a.shared FROM audience a WHERE :now < a.until AND a.principal IN
          (SELECT value FROM ${PRINCIPALS} own UNION ALL SELECT '${homePrincipal('')}' || pid FROM ${this.homes('see')} homes)
      ) SELECT value FROM ${PRINCIPALS} own
      UNION ALL SELECT key FROM mine WHERE shared NOT IN (SELECT key FROM mine))`;
  }

  /** Whether everybody may read the content now, the object's own state apart. */
  isOpen(o: string): string {
    const isOpenGuard = (guard: string) => `(${guard}.state = 'Active' AND ${this.isOwnOpen(guard)})`;
    return `(${this.isOwnOpen(o)} AND ${this.allGuards(o, isOpenGuard)})`;
  }

  private isOwnOpen(o: string): string {
    return `${o}.opens <= :now`;
  }

  private givesRole(o: string, action: Action): string {
    return this.gives(o, action, 'AND NOT g."needsGuards"');
  }

  private gives(o: string, ability: Ability, condition = ''): string {
    return `EXISTS (SELECT 1 FROM access_grant g WHERE g.pid = ${o}.pid AND (g.abilities & ${bitOf(ability)}) <> 0
      AND g.since <= :now AND :now < g.until AND g.principal IN ${PRINCIPALS} ${condition})`;
  }

  private allGuards(o: string, holds: (alias: string) => string): string {
    return `(NOT ${o}.guarded OR NOT EXISTS (${reached(o, 'guards')}
      SELECT 1 FROM reached LEFT JOIN object guard ON guard.pid = reached.pid
      WHERE guard.pid IS NULL OR NOT ${holds('guard')}))`;
  }
}

function anyOf(conditions: (string | false)[]): string {
  const given = conditions.filter((one) => one !== false);
  return given.length > 0 ? `(${given.join(' OR ')})` : FALSE;
}
