// What the models' declarations mean for a search.
import { isInSearchText } from '@scrinium/metadata';
import {
  because,
  BUILT_IN_FACETS,
  containerKindOf,
  type Field,
  type FieldScope,
  foldText,
  quoted,
  ScriniumError,
} from '@scrinium/model';
import type { ContentModels } from '../core/models/content-models.js';

export type DeclaredFacet = { name: string } & Pick<Field, 'label' | 'terms'>;

/** With each model's own version of a field, as one model can give a facet to a field that it inherits. */
export const publicFieldsOf = (models: ContentModels): Field[] =>
  [...new Set([...models.fields(), ...models.all().flatMap(({ fields }) => fields)])].filter(
    (field) => !field.private,
  );

/** A facet takes its label from the field of its name, or else from the first that feeds it. */
export function declaredFacetsOf(models: ContentModels): DeclaredFacet[] {
  const fields = publicFieldsOf(models);
  const names = new Set(fields.flatMap(({ facet }) => facet ?? []));
  return [...names]
    .filter((name) => !BUILT_IN_FACETS.includes(name))
    .flatMap((name) => {
      const feeding = fields.filter(({ facet }) => facet === name);
      const field = feeding.find(({ id }) => id === name) ?? feeding[0];
      return field ? { name, label: field.label, terms: field.terms } : [];
    });
}

export function demandFacets(
  names: string[],
  declared: DeclaredFacet[],
  code: 'invalid-request' | 'not-found' = 'invalid-request',
): void {
  const known = [...BUILT_IN_FACETS, ...declared.map(({ name }) => name)];
  const name = names.find((one) => !known.includes(one));
  if (name === undefined) return;
  const message = `There is no facet ${quoted(name)}. The facets are: ${known.join(', ')}.`;
  throw new ScriniumError(code, message, because('facet-unknown', { name }));
}

const SYNONYMS = new Map(Object.entries({ author: 'agent', creator: 'agent', license: 'licence' }));

/** The fields that `name:word` looks in: those with that id or facet, or else with that label in any language. */
export function scopeOf(typed: string, fields: Field[]): FieldScope | undefined {
  const name = foldText(typed);
  const named = [
    ({ id, facet }: Field) => id === name || facet === name,
    ({ label }: Field) => Object.values(label).some((wording) => foldText(wording) === name),
    ({ id }: Field) => id === SYNONYMS.get(name),
  ]
    .map((isNamed) => fields.filter(isNamed))
    .find(({ length }) => length > 0);
  return named && { ids: [...new Set(named.map(({ id }) => id))], isInText: named.every(isInSearchText) };
}

export const holdingModels = (models: ContentModels, kind: 'lists' | 'encloses'): string[] =>
  models.all().flatMap((model) => (containerKindOf(model) === kind ? model.id : []));
