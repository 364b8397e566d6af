import { changeRecord, changesByRecord, RECORD_IDS, titleOf } from '@scrinium/metadata';
import {
  type Field,
  type FieldChange,
  type GivenValues,
  MAX_FIELD_CHANGES,
  ScriniumError,
} from '@scrinium/model';
import type { CheckedDatastream, DatastreamChecks } from '../writes/known-datastreams.js';
import { demandObject, EMPTY_RECORD, parseRecord, PRIVATE_RECORD, recordJson } from '../writes/records.js';

export function checkValueCount(values: GivenValues): void {
  if (Object.values(values).flat().length > MAX_FIELD_CHANGES)
    throw new ScriniumError(
      'invalid-request',
      `A request gives at most ${MAX_FIELD_CHANGES} values of fields.`,
    );
}

export function additionsOf(values: GivenValues): FieldChange[] {
  checkValueCount(values);
  return Object.entries(values).flatMap(([field, list]) =>
    list.map((value): FieldChange => ({ op: 'add', field, value })),
  );
}

/** A deposit's datastreams, with the values added to its records. `title` is for one that is given no record and no title. */
export async function withDepositedFields(
  given: CheckedDatastream[],
  { fields, changes, title }: { fields: Field[]; changes: FieldChange[]; title: string | undefined },
  checks: DatastreamChecks,
): Promise<CheckedDatastream[]> {
  let all = given;
  for (const { isPrivate, own } of changesByRecord(fields, changes)) {
    const ids = isPrivate ? [PRIVATE_RECORD] : RECORD_IDS;
    const [old] = ids.flatMap((id) => given.filter(({ datastream }) => datastream.id === id));
    const source = old?.datastream.content?.source;
    const json = old && Buffer.isBuffer(source) ? recordJson(old.datastream.id, source) : EMPTY_RECORD;
    if (isPrivate) demandObject(json);
    let bytes = await changeRecord(json, fields, own, false);
    if (!isPrivate && !old && title && titleOf(parseRecord(bytes)) === undefined)
      bytes = await changeRecord(bytes, fields, [{ op: 'set', field: 'title', value: title }]);
    const id = isPrivate ? PRIVATE_RECORD : 'JSON-LD';
    all = [...all.filter(({ datastream }) => datastream.id !== id), await checks.bytes(id, bytes)];
  }
  return all;
}
