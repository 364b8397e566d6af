import { type Condition, CONTENT_FIELDS, type Order, type Test, type Viewer } from '@scrinium/model';
import type { EntityManager } from 'typeorm';
import type { Database } from '../database.js';
import { type Parameters, sql } from '../sql.js';
import { startOf, wordsOf } from './fields.js';
import { matching } from './text-index.js';
import { PolicySql } from './policy-sql.js';

export interface Selection {
  where: Condition;
  order: Order[];
  offset: number;
  limit: number;
}

/** Runs conditions on the objects that a caller sees. */
export class SelectionQueries {
  constructor(private readonly database: Database) {}

  async count(where: Condition, viewer: Viewer): Promise<number> {
    const query = new SelectionSql(viewer, this.database.read);
    const text = `SELECT COUNT(*) AS total ${query.from(where)}`;
    return (await sql<{ total: number }>(this.database.read, text, query.parameters))[0]?.total ?? 0;
  }

  async pids({ where, order, offset, limit }: Selection, viewer: Viewer): Promise<string[]> {
    const query = new SelectionSql(viewer, this.database.read);
    const keys = order.flatMap((one) =>
      query.key(one).map((key) => `${key} ${one.isDescending ? 'DESC' : 'ASC'} NULLS LAST`),
    );
    const text = `SELECT o.pid ${query.from(where)} ORDER BY ${[...keys, 'o.created', 'o.pid'].join(', ')} LIMIT ${limit} OFFSET ${offset}`;
    return (await sql<{ pid: string }>(this.database.read, text, query.parameters)).map(({ pid }) => pid);
  }
}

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

class SelectionSql {
  readonly parameters: Parameters;
  private readonly policy: PolicySql;
  private count = 0;

  constructor(
    viewer: Viewer,
    private readonly manager: EntityManager,
  ) {
    this.policy = new PolicySql(viewer);
    this.parameters = { ...this.policy.parameters };
  }

  from(where: Condition): string {
    return `FROM object o WHERE o.listed AND ${this.policy.may('see', 'o')} AND ${this.holds(where)}`;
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

  private holds(condition: Condition): string {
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
        return 'o.enclosed';
      case 'property':
        return this.passes(`o."${condition.name}"`, condition.test);
      case 'text':
        return this.text(condition);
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

  /** A hit counts for the Containers around it too. */
  private text({ term, inContent }: Condition & { on: 'text' }): string {
    const { query, parameters } = matching(this.manager, term, `given${this.count++}`);
    Object.assign(this.parameters, parameters);
    return `o.pid IN (WITH RECURSIVE hit(pid) AS (
      SELECT x.pid FROM (${query}) found CROSS JOIN passage p CROSS JOIN object x WHERE p.id = found.id AND x.pid = p.pid AND x.state <> 'Deleted'
        AND CASE WHEN p.position = 0 THEN ${this.policy.may('see', 'x')} ELSE ${inContent ? this.policy.may('read', 'x') : '1 = 0'} END
      UNION SELECT r.target FROM hit CROSS JOIN relation r WHERE r.subject = hit.pid AND r.predicate = :memberOf) SELECT pid FROM hit)`;
  }

  private field({ names, language, test }: Condition & { on: 'field' }): string {
    const conditions = [
      `f.name IN (${names.map((name) => this.given(name)).join(', ')})`,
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

  private given(value: string): string {
    const name = `given${this.count++}`;
    this.parameters[name] = value;
    return `:${name}`;
  }
}
