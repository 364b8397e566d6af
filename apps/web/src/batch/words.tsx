// Batches, their changes and their values in words.
import { ANY_MODEL, type Field, type FieldValue, valueText } from '@scrinium/model';
import type { ReactNode } from 'react';
import type { Schemas } from '../api/client';
import { labelOf, useDeclaration } from '../describe/declarations';
import { summaryOf } from '../describe/value-editor';
import { dayText, joined } from '../language/formats';
import { rich, t, tIfKnown } from '../language/messages';
import { languagesText } from '../ocr/languages';
import { ObjectLink } from '../parts/object-link';
import type { Change } from './steps';

/** A batch takes objects of any model, and so the fields of all. */
export const useFields = (): Field[] => useDeclaration({ model: ANY_MODEL }).data?.items ?? [];

/** Of a field, a property or a datastream. */
export function nameOfPart(id: string, fields: Field[]): string {
  const field = fields.find((one) => one.id === id);
  return field ? labelOf(field) : (tIfKnown(`batch.property.${id}`) ?? id);
}

export function Value({ of: id, value }: { of: string; value: FieldValue }) {
  const text = valueText(value);
  if (id === 'home' || id === 'collection') return <ObjectLink pid={text} />;
  if (id === 'embargo') return dayText(text);
  const word =
    id === 'state' ? tIfKnown(`batch.state.${text}`) : id === 'rights' && tIfKnown(`access.${text}`);
  const details = summaryOf({ ...value, subtitle: undefined });
  return <bdi>{word || joined(text, value.role && `[${value.role}]`, details !== text && details)}</bdi>;
}

function givenValue(field: string, given: string | number | object | null): ReactNode {
  if (given === null) return t('batch.no-home');
  if (typeof given !== 'object') return <Value of={field} value={{ text: String(given) }} />;
  if (!('access' in given)) return <Value of={field} value={given} />;
  const { access, openFrom } = given as Schemas['Rights'];
  return openFrom ? t('standing.embargo', { day: dayText(openFrom) }) : t(`access.${access}`);
}

function changeWords(change: Change): ReactNode {
  if (change.op === 'ocr') return languagesText(change.languages);
  const { op, field } = change;
  if (op === 'replace')
    return rich('batch.did.replace', { find: <bdi>{change.find}</bdi>, with: <bdi>{change.with}</bdi> });
  const where = 'where' in change && change.where !== undefined ? givenValue(field, change.where) : undefined;
  const value = 'value' in change ? givenValue(field, change.value) : undefined;
  if (op === 'set') return rich(where ? 'batch.did.edit' : 'batch.did.set', { where, value });
  if (op === 'remove') return rich(where ? 'batch.did.remove' : 'batch.did.clear', { where });
  return rich(`batch.did.${op}`, { where, value });
}

/** What a batch does. */
export function Purpose({ batch: { kind, changes = [], name = '' } }: { batch: Schemas['BatchSummary'] }) {
  const fields = useFields();
  if (kind === 'undo') return <p>{t('batch.of-undo')}</p>;
  if (kind === 'ingest') return <p>{rich('batch.of-ingest', { name: <bdi>{name}</bdi> })}</p>;
  return changes.map((change, at) => (
    <p key={at}>
      <b>{nameOfPart(change.op === 'ocr' ? change.op : change.field, fields)}:</b> {changeWords(change)}
    </p>
  ));
}

export function tallyOf({ dryRun, changed, unchanged, failed }: Schemas['BatchSummary']): string {
  return joined(
    t(dryRun ? 'batch.would-change' : 'batch.changed', { count: changed }),
    unchanged > 0 && t('batch.unchanged', { count: unchanged }),
    failed > 0 && t(dryRun ? 'batch.would-fail' : 'batch.failed', { count: failed }),
  );
}
