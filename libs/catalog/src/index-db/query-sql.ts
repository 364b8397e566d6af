import { type Condition, CONTENT_FIELDS, type Order, type Test, type Viewer } from '@scrinium/model';
import type { EntityManager } from 'typeorm';
import { type Parameters, STOP_POINT } from '../sql.js';
import { overlaps, SPAN } from './facets.js';
import { startOf, wordsOf } from './fields.js';
import { PolicySql } from './policy-sql.js';
import { TextSql } from './text-sql.js';

const WILDCARDS = new Map([
  ['*', '%'],
  ['?', '_'],
]);

function likeOf(pattern: string, plain: (text: string) => string): string {
  return pattern.replace(/\*+|\?|[^*?]+/g, (part) => WILDCARDS.get(part.charAt(0)) ?? plain(part));
}

/** In halves, as SQLite limits the depth of an expression. */
function joined(parts: string[], operator: string, ifNone: string): string {
  if (parts.length <= 1) return parts[0] ?? ifNone;
  const halves = [parts.slice(0, parts.length >> 1), parts.slice(parts.length >> 1)];
  return `(${halves.map((half) => joined(half, operator, ifNone)).join(` ${operator} `)})`;
}

/** Turns conditions and orders into SQL on a row `o` of `object`. Every search of every face goes through it. */
export class QuerySql {
  readonly parameters: Parameters;
  readonly policy: PolicySql;
  readonly text: TextSql;
  /** A term is matched once, however often a statement asks for it. */
  private readonly termTables = new Map<string, { name: string; table: string }>();
  private count = 0;

  constructor(viewer: Viewer, manager: EntityManager) {
    this.policy = new PolicySql(viewer);
    this.parameters = { ...this.policy.parameters };
    this.text = new TextSql(manager, this.policy, (value) => this.given(value));
  }

  /** The start of a statement. Call it last, as it adds the tables that the conditions need. */
  with(tables: string[]): string {
    return `WITH RECURSIVE ${[...[...this.termTables.values()].map(({ table }) => table), ...tables].join(', ')}`;
  }

  /** Holds for the objects that meet the condition, and that the caller sees. */
  where(condition: Condition): string {
    return `o.listed AND ${STOP_POINT} AND ${this.policy.may('see', 'o')} AND ${this.holds(condition)}`;
  }

  key(order: Order): string[] {
    if (order.by === 'property') return [`o."${order.name}"`];
    if (order.by === 'score')
      return order.of.length === 0
        ? []
        : [
            joined(
              order.of.map(
                ({ condition, weight }) => `CASE WHEN ${this.holds(condition)} THEN ${weight} ELSE 0 END`,
              ),
              '+',
              '0',
            ),
          ];
    if (order.by === 'position')
      return [
        `(SELECT m.rank FROM member m JOIN object h ON h.pid = m.holder
          WHERE m.holder = ${this.given(order.holder)} AND m.member = o.pid AND ${this.policy.seesLiving('h')})`,
      ];
    return order.language === undefined
      ? ['o.title']
      : [
          `(SELECT MIN(words) FROM field f WHERE f.pid = o.pid AND f.name = 'dc_title' AND f.language = ${this.given(order.language)})`,
        ];
  }

  holds(condition: Condition): string {
    const { policy } = this;
    switch (condition.on) {
      case 'all':
        return joined(
          condition.of.map((one) => this.holds(one)),
          'AND',
          '1 = 1',
        );
      case 'any':
        return joined(
          condition.of.map((one) => this.holds(one)),
          'OR',
          '1 = 0',
        );
      case 'not':
        return `NOT (${this.holds(condition.of)})`;
      case 'restricted':
        return `NOT ${policy.isOpen('o')}`;
      case 'enclosed':
      case 'held':
      case 'private':
        return `o.${condition.on}`;
      case 'shared':
        return `o.pid IN ${policy.named()}`;
      case 'role':
        return policy.isAdmin ? '1 = 1' : policy.hasRole(condition.action, 'o');
      case 'curated':
        return policy.isAdmin ? '1 = 1' : `o.home IN ${policy.homes('publish')}`;
      case 'review':
        return `(o.review <> '' AND o.review = ${this.given(condition.state)} AND ${policy.may('inspect', 'o')})`;
      case 'property':
        return this.passes(`o."${condition.name}"`, condition.test);
      case 'text':
        return this.holdsTerm(condition);
      case 'facet':
        return `o.pid IN (SELECT pid FROM facet WHERE name = ${this.given(condition.name)} AND value IN ${this.listOf(condition.values)})`;
      case 'years':
        return `o.pid IN (SELECT pid FROM facet WHERE name = '${SPAN}' AND ${overlaps(condition)})`;
      case 'collection':
        return this.collection(condition);
      case 'field':
        return this.field(condition);
      case 'relation':
        return `EXISTS (SELECT 1 FROM relation r LEFT JOIN object other ON other.pid = r.target
          WHERE r.subject = o.pid AND r.predicate = ${this.given(condition.predicate)}
            AND ${this.passes('COALESCE(r.target, r.object)', condition.test)} AND (other.pid IS NULL OR ${policy.may('see', 'other')}))`;
      case 'holder':
      case 'member':
        return this.membership(condition);
    }
  }

  given(value: string): string {
    const name = `given${this.count++}`;
    this.parameters[name] = value;
    return `:${name}`;
  }

  /** For `IN`. There must be a value. */
  listOf(values: string[]): string {
    return `(${values.map((value) => this.given(value)).join(', ')})`;
  }

  /** A list that the caller does not see passes on nothing. In a circle, a Collection is not its own member. */
  private collection({ pid, through = [] }: Condition & { on: 'collection' }): string {
    const top = this.given(pid);
    if (through.length === 0) return `o.pid IN (SELECT member FROM member WHERE holder = ${top})`;
    return `o.pid IN (WITH RECURSIVE below(pid) AS (
        SELECT pid FROM object WHERE pid = ${top}
        UNION SELECT c.pid FROM below CROSS JOIN member m CROSS JOIN member_log l CROSS JOIN object c
          WHERE m.holder = below.pid AND l.holder = m.member AND c.pid = l.holder AND ${STOP_POINT}
            AND c.model IN ${this.listOf(through)} AND ${this.policy.seesLiving('c')})
      SELECT m.member FROM below CROSS JOIN member m WHERE m.holder = below.pid AND m.member <> ${top})`;
  }

  private holdsTerm({ term, inContent }: Condition & { on: 'text' }): string {
    const key = JSON.stringify([term, inContent]);
    const name = this.termTables.get(key)?.name ?? `holders${this.termTables.size}`;
    if (!this.termTables.has(key))
      this.termTables.set(key, { name, table: this.text.holders(name, term, inContent) });
    return `o.pid IN (SELECT root FROM ${name})`;
  }

  private field({ names, language, test }: Condition & { on: 'field' }): string {
    const conditions = [
      `f.name IN ${this.listOf(names)}`,
      language !== undefined && `f.language = ${this.given(language)}`,
      this.passes('f.value', test, 'f.words'),
    ];
    const where = conditions.filter(Boolean).join(' AND ');
    const found =
      test.is === 'equal'
        ? `o.pid IN (SELECT f.pid FROM field f WHERE f.start = ${this.given(startOf(test.value))} AND ${where})`
        : `EXISTS (SELECT 1 FROM field f WHERE f.pid = o.pid AND ${where})`;
    const tellsOfContent = names.some((name) => Object.values(CONTENT_FIELDS).includes(name));
    return tellsOfContent ? `(${found} AND ${this.policy.may('read', 'o')})` : found;
  }

  private membership({ on, encloses, test }: Condition & { on: 'holder' | 'member' }): string {
    const own = on === 'holder' ? 'm.member' : 'm.holder';
    const rows = `FROM member m JOIN object other ON other.pid = m.${on} WHERE ${this.passes(`m.${on}`, test)} AND ${this.policy.seesLiving('other')}
      AND ${encloses ? '' : 'NOT '}EXISTS (SELECT 1 FROM relation WHERE subject = m.member AND predicate = :memberOf AND target = m.holder)`;
    return test.is === 'equal'
      ? `o.pid IN (SELECT ${own} ${rows})`
      : `EXISTS (SELECT 1 ${rows} AND ${own} = o.pid)`;
  }

  private passes(column: string, test: Test, words = `' ' || LOWER(${column}) || ' '`): string {
    if (test.is === 'present') return '1 = 1';
    if (test.is === 'equal') return `${column} = ${this.given(test.value)}`;
    if (test.is === 'like') {
      const pattern = likeOf(test.pattern, (text) => text.replace(/[%_!]/g, '!$&'));
      return `LOWER(${column}) LIKE LOWER(${this.given(pattern)}) ESCAPE '!'`;
    }
    if (test.is === 'worded') {
      const patterns = test.words.split(/\s+/).map((word) => likeOf(word, wordsOf));
      return `${words} LIKE ${this.given(`% ${patterns.filter(Boolean).join(' ')} %`)}`;
    }
    const ends = [[test.from, '>'] as const, [test.to, '<'] as const].flatMap(([bound, beyond]) =>
      bound ? `${column} ${beyond}${bound.isIncluded ? '=' : ''} ${this.given(bound.value)}` : [],
    );
    return joined(ends, 'AND', '1 = 1');
  }
}
