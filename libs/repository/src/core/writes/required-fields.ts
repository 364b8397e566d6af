import { valuesOf } from '@scrinium/metadata';
import {
  because,
  codeOf,
  type ContentModel,
  type Field,
  isEnclosure,
  ScriniumError,
  wordingIn,
} from '@scrinium/model';
import type { Loader } from '../archive/loader.js';
import type { Draft } from './draft.js';
import { draftRecord, EMPTY_RECORD, parseRecord, storedRecord } from './records.js';

async function lacking(required: Field[], read: (isPrivate: boolean) => Promise<Buffer>): Promise<Field[]> {
  const missing: Field[] = [];
  for (const isPrivate of new Set(required.map((field) => field.private))) {
    // A damaged record has no values, and must not block the write that replaces it.
    const json = await read(isPrivate).catch((error: unknown) => {
      if (codeOf(error) === 'damaged') return EMPTY_RECORD;
      throw error;
    });
    const record = parseRecord(json);
    missing.push(
      ...required.filter((one) => one.private === isPrivate && valuesOf(record, one).length === 0),
    );
  }
  return missing;
}

/**
 * Refuses to publish an object that lacks a required field, or to take such a field from one that is published.
 * A Container is described as a whole, so its members need none.
 */
export async function demandRequiredFields(draft: Draft, model: ContentModel, loader: Loader): Promise<void> {
  const { record, before } = draft;
  const required = model.fields.filter((field) => field.required);
  if (required.length === 0 || record.relations.some(isEnclosure)) return;
  let missing = await lacking(required, (isPrivate) => draftRecord(draft, loader, isPrivate));
  if (before?.record.state === 'Active') {
    const known = await lacking(missing, (isPrivate) => storedRecord(before, loader, isPrivate));
    missing = missing.filter((field) => !known.includes(field));
  }
  if (missing.length === 0) return;
  const breaches = missing.map(({ id }) => `it needs a value in the field ${id}`);
  throw new ScriniumError(
    'model-violation',
    `${record.pid || 'The object'} does not fit the model ${model.id}: ${breaches.join('; ')}.`,
    {
      breaches,
      fields: missing.map(({ id }) => id),
      ...because('field-required', { fields: missing.map(({ label }) => wordingIn(label, 'en')).join(', ') }),
    },
  );
}
