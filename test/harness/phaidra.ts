import { file, form, ok } from './client.js';
import { record } from './samples.js';

export const wrapped = (keys) => JSON.stringify({ metadata: keys });

/** Posts `keys` as the field `metadata`. */
export const send = (client, path, keys, more = {}) =>
  client.post(`/api/${path}`, form({ metadata: wrapped(keys), ...more }));

/** Gives the new PID. */
export async function create(client, kind, title, keys = {}, bytes = undefined) {
  const more = bytes === undefined ? {} : { file: file(bytes) };
  return ok(await send(client, `${kind}/create`, { 'json-ld': record(title), ...keys }, more)).body.pid;
}

export const select = (client, parameters) =>
  client.get(`/api/search/select?${new URLSearchParams(parameters)}`);
