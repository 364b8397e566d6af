// A change as it is typed on the page, and as the API takes it.
import type { Field, FieldValue } from '@scrinium/model';
import type { Schemas } from '../api/client';
import { faultsOf } from '../describe/faults';
import { isBlank, valueOf } from '../describe/rows';
import { t } from '../language/messages';

export type Change = NonNullable<Schemas['BatchSummary']['changes']>[number];
export type Operation = 'add' | 'set' | 'edit' | 'replace' | 'remove' | 'clear';

export const PROPERTIES = ['rights', 'state', 'collection', 'home', 'owner', 'ocr'] as const;
export type Property = (typeof PROPERTIES)[number];
export const isProperty = (name: string): name is Property => PROPERTIES.some((one) => one === name);

export interface Step {
  /** A field's id, or a property. */
  what: string;
  operation: Operation;
  value: FieldValue;
  /** The value or the text that is meant, or for a property its new value. */
  text: string;
  /** What replaces the text, or the day on which an embargo ends. */
  second: string;
}

export const NO_HOME = '-';

export const languagesIn = (text: string): string[] => text.split('+').filter(Boolean);

export function operationsOf(field: Field): Operation[] {
  const all: Operation[] =
    field.plain && field.vocabulary
      ? ['set', 'add', 'remove', 'clear']
      : ['add', 'set', 'edit', 'replace', 'remove', 'clear'];
  return all.filter((operation) => field.repeat || operation !== 'add');
}

/** A code is chosen from its list, and any other value is named by its text. */
export const choosesValue = ({ operation }: Step, field: Field): boolean =>
  ['add', 'set', 'edit'].includes(operation) ||
  (operation === 'remove' && field.plain && Boolean(field.vocabulary));

export const namesText = (step: Step, field: Field): boolean =>
  ['edit', 'replace'].includes(step.operation) || (step.operation === 'remove' && !choosesValue(step, field));

export function faultOfStep(step: Step, field: Field | undefined): string | undefined {
  const { what, operation, value, text, second } = step;
  if (!field) {
    if (!isProperty(what) || !text.trim()) return t('batch.incomplete');
    const isOver = text === 'embargo' && !(Date.parse(second) > Date.now());
    return what === 'rights' && isOver ? t('access.embargo-past') : undefined;
  }
  if (namesText(step, field) && !(operation === 'replace' ? text : text.trim())) return t('batch.incomplete');
  if (!choosesValue(step, field)) return undefined;
  if (operation === 'edit')
    return Object.keys(valueOf(value)).length === 0 ? t('batch.incomplete') : undefined;
  return isBlank(value) ? t('batch.incomplete') : Object.values(faultsOf(field, value))[0];
}

function propertyChange({ what, operation, text, second }: Step): Change {
  if (what === 'ocr') return { op: 'ocr', languages: languagesIn(text) };
  if (what === 'collection')
    return operation === 'remove'
      ? { op: 'remove', field: what, where: text }
      : { op: 'add', field: what, value: text };
  if (what === 'home') return { op: 'set', field: what, value: text === NO_HOME ? null : text };
  if (what === 'rights' && text === 'embargo')
    return { op: 'set', field: what, value: { access: 'restricted', openFrom: second } };
  return { op: 'set', field: what, value: text.trim() };
}

export function changesOf(step: Step, declared: Field | undefined): Change[] {
  if (!declared) return [propertyChange(step)];
  const { what: field, text, second } = step;
  const value = valueOf(step.value);
  switch (step.operation) {
    case 'add':
      return [{ op: 'add', field, value }];
    case 'set':
      // Further titles are in other languages, or other titles of the same work.
      return field === 'title'
        ? [{ op: 'set', field, value }]
        : [
            { op: 'remove', field },
            { op: 'add', field, value },
          ];
    case 'edit':
      return [{ op: 'set', field, where: text, value }];
    case 'replace':
      return [{ op: 'replace', field, find: text, with: second }];
    case 'remove':
      return [{ op: 'remove', field, where: choosesValue(step, declared) ? value : text }];
    case 'clear':
      return [{ op: 'remove', field }];
  }
}
