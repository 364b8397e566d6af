import { hash } from './files.js';

/** All that the API says about these objects, through all their versions. Links are left out, as ports vary. */
export async function survey(client, pids) {
  const found = {};
  const read = async (path) => {
    const { status, body, bytes, headers } = await client.get(path);
    const isStored = /\/datastreams\//.test(path) && status < 400;
    found[path] = {
      status,
      answer: isStored ? (headers.location ?? hash(bytes, 'sha256')) : status < 400 ? body : body.code,
    };
    if (body?.disseminators) delete body.disseminators;
    return status < 400 ? body : undefined;
  };
  for (const pid of pids) {
    const path = `objects/${pid}`;
    for (const { id } of (await read(path))?.datastreams ?? []) await read(`${path}/datastreams/${id}`);
    for (const part of ['rights', 'relations']) await read(`${path}/${part}`);
    for (const { version } of (await read(`${path}/versions`))?.items ?? []) {
      const { datastreams } = await read(`${path}/versions/${version}`);
      for (const { id } of datastreams) await read(`${path}/datastreams/${id}?version=${version}`);
    }
  }
  return found;
}
