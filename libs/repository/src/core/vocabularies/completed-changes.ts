import { type Field, type FieldChange, type FieldValue, partsGiven } from '@scrinium/model';
import type { Vocabularies } from './vocabularies.js';

/** The changes, with each new value as its field's vocabulary has it. A code stays as it is typed. */
export async function completedChanges(
  changes: FieldChange[],
  fields: Field[],
  vocabularies: Vocabularies,
): Promise<FieldChange[]> {
  const completed: FieldChange[] = [];
  for (const change of changes) {
    const field = fields.find(({ id, vocabulary, terms }) => id === change.field && (vocabulary ?? terms));
    if (!field || !('value' in change)) {
      completed.push(change);
      continue;
    }
    const parts = partsGiven(field, change.value);
    const value: FieldValue = Object.fromEntries(Object.entries(parts).filter(([, part]) => part !== null));
    const isCode = field.plain && /^[a-z]{2,3}(-\w+)*$/.test(value.text ?? '');
    completed.push(
      isCode ? change : { ...change, value: { ...parts, ...(await vocabularies.complete(field, value)) } },
    );
  }
  return completed;
}
