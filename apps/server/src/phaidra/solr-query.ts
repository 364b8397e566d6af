import {
  allOf,
  anyOf,
  type Condition,
  type ContentModel,
  isPid,
  messageOf,
  not,
  parseQuery,
  quoted,
  type Test,
} from '@scrinium/model';
import lucene, { type AST, type BinaryAST, type LeftOnlyAST, type Node } from 'lucene';
import { fieldCondition, invalidQuery } from './solr-fields.js';

export interface SolrOptions {
  isAnd: boolean;
  /** The fields for bare words, with their weights. */
  fields: [name: string, weight: number][];
  inContent: boolean;
  models: ContentModel[];
}

type Occur = 'must' | 'should' | 'never';

const IMPLICIT = '<implicit>';
/** The parser's time triples with each level. */
const MAX_DEPTH = 6;
const MAX_LENGTH = 30_000;
const MAX_CONDITIONS = 2000;
const MAX_RANKED = 100;

// The parser knows fewer escapes than Solr, so an escaped character passes through it as a private one.
const hide = (character: string): string => `\uE000${character.codePointAt(0) ?? 0}\uE001`;
const shown = (text: string): string =>
  text.replace(/\uE000(\d{1,7})\uE001/g, (_all, code: string) =>
    String.fromCodePoint(Number(code) % 0x110000),
  );

/** Also rewrites the forms that the parser lacks: quoted ends of a range, and a sign before a bracket. */
function parse(query: string): AST {
  let depth = 0;
  const text = query
    .replace(/\\(.)/gsu, (_all, character: string) => hide(character))
    .replace(/"[^"]*"|[[{][^\]}]*[\]}]|(?<![^\s(])[-+!]\(|[()]/g, (part) => {
      if (/^[[{]/.test(part))
        return part.replace(/"([^"]*)"/g, (_all, end: string) => end.replace(/\W/g, hide) || '*');
      depth += part === ')' ? -1 : part.endsWith('(') ? 1 : 0;
      if (depth > MAX_DEPTH) throw invalidQuery(`A query can have brackets ${MAX_DEPTH} deep.`);
      return /^[-+!]\($/.test(part) ? `${part.charAt(0)}_:(` : part;
    });
  try {
    return lucene.parse(text);
  } catch (error) {
    throw invalidQuery(
      `The query ${quoted(query)} cannot be read: ${messageOf(error).replace(/^Expected.* but /, 'it stops where ')}`,
    );
  }
}

/** Reads the queries of one request. */
export class SolrQueries {
  /** What makes a hit better. */
  readonly ranks: { condition: Condition; weight: number }[] = [];
  /** The conditions that ask for a Container's members. */
  readonly askingForMembers: Condition[] = [];
  private conditions = 0;

  constructor(private readonly options: SolrOptions) {}

  read(query: string): Condition {
    if (query.length > MAX_LENGTH) throw invalidQuery(`A query has at most ${MAX_LENGTH} characters.`);
    if (query.trim().startsWith('{!')) throw invalidQuery('Local parameters, as in {!…}, are not supported.');
    return query.trim() === '' ? allOf() : this.group(parse(query.trim()), IMPLICIT, false);
  }

  /** As in Lucene, an operator only says which of its neighbours must hold. */
  private group(start: AST, field: string, isNegated: boolean): Condition {
    const clauses: { occur: Occur; isSigned: boolean; condition: Condition }[] = [];
    let operator: string = IMPLICIT;
    for (let next: AST | Node | undefined = start; next;) {
      const chain: (Partial<BinaryAST> & LeftOnlyAST) | undefined =
        'left' in next && (next === start || !next.parenthesized) ? next : undefined;
      const item: AST | Node = chain?.left ?? next;
      const [, sign = ('prefix' in item && item.prefix) || '', own = ''] =
        /^([-+!])?(.*)$/.exec(item.field ?? IMPLICIT) ?? [];
      const words = `${operator} ${chain?.start ?? ''}`;
      const isNever = /NOT|!/.test(words) || /[-!]/.test(sign);
      const joins = /AND|&&/.test(words) ? 'must' : /OR|\|\|/.test(words) ? 'should' : undefined;
      const last = clauses.at(-1);
      if (joins && last && !last.isSigned && (joins === 'must' || this.options.isAnd)) last.occur = joins;
      const name = [IMPLICIT, '_'].includes(own) ? field : shown(own);
      clauses.push({
        occur: isNever ? 'never' : sign ? 'must' : (joins ?? (this.options.isAnd ? 'must' : 'should')),
        isSigned: isNever || sign !== '',
        condition:
          'left' in item
            ? this.group(item, name, isNegated !== isNever)
            : this.term(item, name, isNegated !== isNever),
      });
      operator = chain?.operator ?? IMPLICIT;
      next = chain?.right;
    }
    const [must = [], should = [], never = []] = ['must', 'should', 'never'].map((kind) =>
      clauses.filter(({ occur }) => occur === kind).map(({ condition }) => condition),
    );
    return allOf(...(must.length > 0 || should.length === 0 ? must : [anyOf(...should)]), ...never.map(not));
  }

  private term(node: Node, field: string, isNegated: boolean): Condition {
    const test = testOf(node);
    if (field === '*' || (field === IMPLICIT && test.is === 'present')) return allOf();
    if (field === IMPLICIT) return this.anywhere(test, isNegated);
    const condition = this.inField(field, test);
    // To a person, o:42 is no field with a value.
    if (
      !condition &&
      test.is === 'equal' &&
      /^\d+$/.test(test.value) &&
      field.length < 4 &&
      isPid(`${field}:${test.value}`)
    )
      return this.anywhere({ is: 'equal', value: `${field}:${test.value}` }, isNegated);
    if (!condition) throw invalidQuery(`The field ${quoted(field)} is not supported.`);
    if (!isNegated && (field === 'ismemberof' || (field === 'pid' && test.is === 'equal')))
      this.askingForMembers.push(condition);
    return condition;
  }

  private anywhere(test: Test, isNegated: boolean): Condition {
    const found = this.options.fields.map(([name, weight]) => {
      const condition = this.inField(name, test);
      if (!condition) throw invalidQuery(`The field ${quoted(name)} in qf is not supported.`);
      return { condition, weight };
    });
    if (!isNegated && this.ranks.length < MAX_RANKED) this.ranks.push(...found);
    // All that the descriptive fields hold is in _text_ too, which has an index.
    const hasText = this.options.fields.some(([name]) => name === '_text_');
    return anyOf(...found.flatMap(({ condition }) => (hasText && condition.on === 'field' ? [] : condition)));
  }

  private inField(name: string, test: Test): Condition | undefined {
    if (++this.conditions > MAX_CONDITIONS)
      throw invalidQuery(`A request has at most ${MAX_CONDITIONS} conditions.`);
    if (name !== '_text_' && name !== 'extracted_text')
      return fieldCondition(name, test, this.options.models);
    if (test.is === 'present') return allOf();
    const text =
      test.is === 'equal' ? test.value.replaceAll('*', ' ') : test.is === 'like' ? test.pattern : undefined;
    if (text === undefined || (test.is === 'like' && /[*?]./.test(text.replace(/\*+$/, '*'))))
      throw invalidQuery(
        'Without a field, a range is not supported, and a wildcard only at the end of a word.',
      );
    const [term] = parseQuery(`"${text.replace(/["“”„«»「」]/g, ' ')}"`);
    return term
      ? { on: 'text', term, inContent: this.options.inContent || name === 'extracted_text' }
      : anyOf();
  }
}

function testOf(node: Node): Test {
  if ('term_min' in node) {
    const end = (value: string, side: string) =>
      value === '*'
        ? undefined
        : { value: shown(value), isIncluded: ['both', side].includes(node.inclusive) };
    const from = end(node.term_min, 'left');
    const to = end(node.term_max, 'right');
    return (from ?? to) ? { is: 'between', from, to } : { is: 'present' };
  }
  if (node.regex || node.similarity || ('proximity' in node && node.proximity))
    throw invalidQuery(
      `Regular expressions, and fuzzy or proximity searches with ~, are not supported: ${quoted(shown(node.term))}.`,
    );
  if (node.quoted || !/[*?]/.test(node.term)) return { is: 'equal', value: shown(node.term) };
  return node.term === '*' ? { is: 'present' } : { is: 'like', pattern: shown(node.term) };
}
