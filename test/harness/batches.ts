import { ok } from './client.js';
import { pidsOf } from './lists.js';
import { until } from './server.js';

/** Waits for the end of a batch that an answer has started. */
export async function ended(client, answer) {
  let batch = ok(answer).body;
  await until(
    async () => batch.state !== 'running' || void (batch = ok(await client.get(`batches/${batch.id}`)).body),
    200_000,
  );
  return batch;
}

/** `select` is a list of objects, or as the API has it. */
export const runBatch = async (client, select, changes, more = {}) =>
  ended(
    client,
    await client.post('batches', {
      select: Array.isArray(select) ? { pids: pidsOf(select) } : select,
      changes,
      ...more,
    }),
  );

export const undo = async (client, { id }, options = {}) =>
  ended(client, await client.post(`batches/${id}/undo`, options));

export const fieldsOf = async (client, { pid }) => ok(await client.get(`objects/${pid}/fields`)).body;

export const changeFields = (client, { pid }, ...changes) =>
  client.patch(`objects/${pid}/fields`, { changes });

export const add = (field, value) => ({ op: 'add', field, value });
export const set = (field, value, where = undefined) => ({ op: 'set', field, value, where });
export const remove = (field, where = undefined) => ({ op: 'remove', field, where });
export const replace = (field, find, replacement) => ({ op: 'replace', field, find, with: replacement });

/** Checks a sheet and sends its rows, as the pages do. None of them can have a file. */
export async function sendSheet(client, sheet, query = '') {
  const checked = ok(await client.post(`sheets/check?batch=any${query}`, Buffer.from(sheet))).body;
  expect(checked.faults).toEqual([]);
  const results = [];
  for (const { cells } of checked.rows)
    results.push(ok(await client.post('sheets/rows', { batch: 'any', cells })).body);
  return results;
}
