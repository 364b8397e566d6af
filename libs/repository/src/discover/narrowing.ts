// Turns a search's filter into what the catalog asks for.
import type { Choice, Narrowing } from '@scrinium/catalog';
import { languageTag, licenceKey } from '@scrinium/metadata';
import {
  ACCESS_KINDS,
  type Account,
  allOf,
  anyOf,
  because,
  choicesIn,
  type Condition,
  containerKindOf,
  type Field,
  MAX_FACETS_CHOSEN,
  MAX_YEAR,
  not,
  type ObjectRecord,
  parseFullQuery,
  parseQuery,
  propertyIs,
  REFUSAL_FACET,
  ScriniumError,
  type SearchFilter,
  type TextQuery,
  type Years,
} from '@scrinium/model';
import type { ContentModels } from '../core/models/content-models.js';
import { holdingModels, publicFieldsOf, scopeOf } from './declared-facets.js';

/** Undefined without a text. */
export function textQueryOf({ q = '', syntax }: SearchFilter, fields: Field[]): TextQuery | undefined {
  if (q.trim() === '') return undefined;
  if (syntax === 'full') return parseFullQuery(q, (name) => scopeOf(name, fields));
  return { required: parseQuery(q).map((term) => [term]), excluded: [] };
}

export function rangeOf({ from = -MAX_YEAR, until = MAX_YEAR }: SearchFilter): Years {
  if (from <= until) return { from, until };
  const message = `"from" is ${from}, which is after "until", ${until}.`;
  throw new ScriniumError(
    'invalid-request',
    message,
    because('years-order', { from: `${from}`, until: `${until}` }),
  );
}

/** The objects that have one of a facet's values. A value that it cannot have finds nothing. */
function havingAny(name: string, values: string[], through: string[] = []): Condition {
  const any = (conditionOf: (value: string) => Condition | undefined) =>
    anyOf(...values.flatMap((value) => conditionOf(value) ?? []));
  switch (name) {
    case 'model':
      return any((model) => propertyIs('model', model));
    case 'collection':
      return any((pid) => ({ on: 'collection', pid, through }));
    case 'year':
      return any((year) =>
        /^-?\d{1,10}$/.test(year) ? { on: 'years', from: Number(year), until: Number(year) } : undefined,
      );
    case 'access':
      return any((value) => {
        const kind = ACCESS_KINDS.find((one) => one === value);
        return kind && (kind === 'open' ? not({ on: 'restricted' }) : { on: kind });
      });
    case 'language':
      return { on: 'facet', name, values: values.map((value) => languageTag(value) ?? value) };
    case 'licence':
      return { on: 'facet', name, values: values.map(licenceKey) };
    default:
      return { on: 'facet', name, values: values.map((value) => value.normalize('NFC')) };
  }
}

function choicesOf({ facet }: SearchFilter, through: string[]): Choice[] {
  const choices = [...choicesIn(facet)];
  if (choices.length > MAX_FACETS_CHOSEN)
    throw new ScriniumError('invalid-request', `A search chooses in at most ${MAX_FACETS_CHOSEN} facets.`);
  return choices.map(([name, values]) => ({ name, values, where: havingAny(name, values, through) }));
}

function conditionsOf(filter: SearchFilter, caller: Account | undefined, through: string[]): Condition[] {
  const { owner, state, notIn, notModel } = filter;
  const conditions: Condition[] = [];
  for (const name of ['model', 'collection', 'access', 'year', 'language', 'licence'] as const) {
    const value = filter[name];
    if (value !== undefined) conditions.push(havingAny(name, [value], through));
  }
  if (owner !== undefined) conditions.push(propertyIs('owner', owner));
  if (state !== undefined) conditions.push(propertyIs('state', state));
  if (notIn !== undefined)
    conditions.push(not({ on: 'collection', pid: notIn }), not(propertyIs('pid', notIn)));
  for (const other of notModel?.split(',') ?? []) conditions.push(not(propertyIs('model', other)));
  if ((filter.from ?? filter.until) !== undefined) conditions.push({ on: 'years', ...rangeOf(filter) });
  if (filter.shared) conditions.push({ on: 'shared' }, not(propertyIs('owner', caller?.username ?? '')));
  if (filter.held) conditions.push({ on: 'held' });
  if (filter.refused) conditions.push({ on: 'facet', name: REFUSAL_FACET, values: [filter.refused] });
  if (filter.review) conditions.push({ on: 'review', state: filter.review });
  return conditions;
}

/** What a filtered list leaves out unless it is asked for. */
function defaultsOf(filter: SearchFilter, caller: Account | undefined): Condition[] {
  const { owner, state, collection, shared, held } = filter;
  // Members are found through their Container, unless it is asked for, or they are the caller's own business.
  const listsOwn = owner !== undefined && (caller?.admin === true || caller?.username === owner);
  const listsMembers = listsOwn || [collection, shared, held].some(Boolean);
  return [
    ...(state === undefined && !held ? [not(propertyIs('state', 'Deleted'))] : []),
    ...(filter.enclosed === 'false' || !listsMembers ? [not({ on: 'enclosed' })] : []),
  ];
}

/** `holder` is the object that the filter's `collection` names. */
export function narrowingOf(
  filter: SearchFilter,
  caller: Account | undefined,
  models: ContentModels,
  holder: ObjectRecord | undefined,
): Narrowing {
  const text = textQueryOf(filter, filter.syntax ? publicFieldsOf(models) : []);
  const below = (kind: 'lists' | 'encloses') => (filter.depth ? holdingModels(models, kind) : []);
  // A Book in a Collection stands for its pages, so only a search inside a Container goes into the Containers in it.
  const kind = (holder && containerKindOf(models.of(holder))) ?? 'lists';
  const conditions = [
    ...conditionsOf(filter, caller, below(kind)),
    ...(text?.excluded ?? []).map((term) => not({ on: 'text', term, inContent: true })),
  ];
  const onlyExcludes = text?.required.length === 0 && text.excluded.length > 0;
  return {
    terms: onlyExcludes ? undefined : text?.required,
    where: conditions.length > 0 ? allOf(...conditions, ...defaultsOf(filter, caller)) : undefined,
    choices: choicesOf(filter, below('lists')),
    through: below('lists'),
  };
}
