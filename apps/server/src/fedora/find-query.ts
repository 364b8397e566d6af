import { stateOf } from '@scrinium/exchange';
import { allOf, anyOf, type Condition, type Property, quoted, type Test } from '@scrinium/model';
import { invalidRequest } from '../http/route.js';
import { parseMoment } from './fedora-request.js';

export const DC_FIELDS =
  'title creator subject description publisher contributor date type format identifier source language relation coverage rights'.split(
    ' ',
  );

const PROPERTIES = new Map<string, Property>(
  Object.entries({
    pid: 'pid',
    state: 'state',
    ownerId: 'owner',
    cDate: 'created',
    mDate: 'lastModified',
    dcmDate: 'lastModified',
  } as const),
);
const CONDITION = /\s*(\w+)(<=|>=|[=~<>])(?:'((?:\\.|[^'\\])*)'|(\S*))\s*/gy;
const MAX_CONDITIONS = 100;

/** A phrase in any field. */
export function parseTerms(terms: string): Condition {
  if (/^\**$/.test(terms.trim())) return allOf();
  const names = ['label', ...DC_FIELDS.map((name) => `dc_${name}`)];
  const like: Test = { is: 'like', pattern: terms.trim() };
  return anyOf(
    { on: 'field', names, test: { is: 'worded', words: terms } },
    { on: 'property', name: 'pid', test: like },
    { on: 'property', name: 'owner', test: like },
  );
}

/** Conditions such as `pid~demo:* cDate>=2020-01-01 title='Old mill'`, which must all hold. */
export function parseConditions(query: string): Condition {
  const found = [...query.matchAll(CONDITION)];
  const rest = query.slice(found.reduce((length, [whole]) => length + whole.length, 0)).trim();
  if (rest)
    throw invalidRequest(
      `The query cannot be read from ${quoted(rest)}. A condition is a field, one of = ~ < <= > >=, and a value.`,
    );
  if (found.length > MAX_CONDITIONS)
    throw invalidRequest(`A query has at most ${MAX_CONDITIONS} conditions.`);
  return allOf(
    ...found.map(([, field = '', operator = '', inQuotes, bare = '']) =>
      conditionOf(field, operator, inQuotes?.replace(/\\(.)/g, '$1') ?? bare),
    ),
  );
}

function conditionOf(field: string, operator: string, given: string): Condition {
  const property = PROPERTIES.get(field);
  const isPattern = operator === '~' && (field !== 'state' || /[*?]/.test(given));
  const value = isPattern
    ? given
    : field.endsWith('Date')
      ? parseMoment(given)
      : field === 'state'
        ? stateOf(given)
        : given;
  const bound = { value, isIncluded: operator.endsWith('=') };
  const test: Test = isPattern
    ? { is: 'like', pattern: value }
    : /[<>]/.test(operator)
      ? {
          is: 'between',
          from: operator.startsWith('>') ? bound : undefined,
          to: operator.startsWith('<') ? bound : undefined,
        }
      : { is: 'equal', value };
  if (property) return { on: 'property', name: property, test };
  if (field !== 'label' && !DC_FIELDS.includes(field))
    throw invalidRequest(
      `The field ${quoted(field)} is none of: ${[...PROPERTIES.keys(), 'label', ...DC_FIELDS].join(', ')}.`,
    );
  const inField: Condition = {
    on: 'field',
    names: [field === 'label' ? field : `dc_${field}`],
    test: isPattern ? { is: 'worded', words: value } : test,
  };
  return field === 'identifier' ? anyOf(inField, { on: 'property', name: 'pid', test }) : inField;
}
