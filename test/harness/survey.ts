import { hash } from './files.js';
import { until } from './server.js';

/** All that the API says about these objects, through all their versions. Links are left out, as ports vary. */
export async function survey(client, pids) {
  const found = {};
  const read = async (path, query = '') => {
    const { status, body, bytes, headers } = await client.get(path + query);
    const isStored = /\/datastreams\//.test(path) && status < 400;
    found[path] = {
      status,
      answer: isStored ? (headers.location ?? hash(bytes, 'sha256')) : status < 400 ? body : body.code,
    };
    if (body?.disseminators) for (const key of ['disseminators', 'generated', 'iiif']) delete body[key];
    return status < 400 ? body : undefined;
  };
  for (const pid of pids) {
    const path = `objects/${pid}`;
    let object;
    // Two surveys must not differ by how far the background work had got.
    await until(async () => (object = await read(path))?.derivatives?.state !== 'pending', 100_000);
    // Without a version, the record is served with a context and a link.
    for (const { id } of object?.datastreams ?? [])
      await read(`${path}/datastreams/${id}`, id === 'JSON-LD' ? `?version=${object.version}` : '');
    for (const part of ['rights', 'relations']) await read(`${path}/${part}`);
    for (const { version } of (await read(`${path}/versions`))?.items ?? []) {
      const { datastreams } = await read(`${path}/versions/${version}`);
      for (const { id } of datastreams) await read(`${path}/datastreams/${id}?version=${version}`);
    }
  }
  return found;
}
