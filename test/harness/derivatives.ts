import { join } from 'node:path';
import { ok } from './client.js';
import { filesIn } from './files.js';
import { decode } from './samples.js';
import { until } from './server.js';

/** The object, once its derivatives are no longer pending. */
export async function prepared(client, { path }) {
  let object;
  await until(
    async () => (object = ok(await client.get(path)).body).derivatives.state !== 'pending',
    100_000,
  );
  return { ...object, path, technical: object.datastreams[0].technical };
}

export const disseminate = (client, { path }, name, query = '', headers = {}) =>
  client.get(`${path}/disseminators/${name}?${query}`, headers);

export const imageOf = async (answer) => decode(ok(await answer).bytes);

export const cachedFiles = (server) => filesIn(join(server.data, 'cache'));
