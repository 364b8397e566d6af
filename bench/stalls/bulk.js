import { inParallel, median, millisecondsOf } from '../support.js';
import { AS_ADMIN, JSON_TYPE, search, send } from './client.js';
import { proseOfLength, proseWriter } from './prose.js';
import { recordWith } from './repository.js';

const MIB = 1024 * 1024;

function sheetOf(bytes) {
  const write = proseWriter(7);
  const lines = ['identifier,title,description\r\n'];
  // The margin is room for the last row.
  for (let size = 0; size < bytes - 4096; size += lines.at(-1).length)
    lines.push(`row-${lines.length},${write(8)},${write(100)}\r\n`);
  return lines.join('');
}

/** Requests that name, hold or return very many things. */
export function bulkRequests({ server, pids, scaled }) {
  const { api } = server;
  const create = async (fields) => (await api('POST', 'objects', fields)).pid;
  const bagged = pids.slice(0, scaled(10_000));
  const unknown = Array.from({ length: scaled(300_000) }, (_, at) => `x:${at}`);
  const notes = Array.from({ length: scaled(20_000) }, () => ({ x: 0, y: 0, w: 1, h: 1, text: 'A note' }));
  const recordLength = scaled(4 * MIB - 4096);
  const sheetBytes = scaled(32 * MIB);
  const uploads = scaled(1000);
  const versions = scaled(300);
  return {
    [`HEAD of a bag of ${bagged.length}`]: async () => {
      const pid = await create({ title: 'Bagged', model: 'Collection' });
      for (let at = 0; at < bagged.length; at += 500)
        await api('POST', `objects/${pid}/members`, { members: bagged.slice(at, at + 500) });
      return () => send(server, `/api/v1/objects/${pid}/bag?format=tar`, { method: 'HEAD' }).then(() => {});
    },

    [`${unknown.length} unknown members`]: async () => {
      const pid = await create({ title: 'Empty', model: 'Collection' });
      const body = JSON.stringify({ members: unknown });
      const request = { method: 'POST', headers: { ...AS_ADMIN, ...JSON_TYPE }, body, status: 422 };
      return async () => JSON.parse(await send(server, `/api/v1/objects/${pid}/members`, request)).code;
    },

    [`write and read ${notes.length} annotations`]: async () => {
      const path = `objects/${await create({ title: 'Annotated' })}/annotations`;
      return async () => {
        await api('PUT', path, { items: notes });
        return `${(await api('GET', path)).total} read`;
      };
    },

    [`a record of ${recordLength} bytes among the hits`]: async () => {
      await create({ metadata: recordWith('Long record', `record1x ${proseOfLength(8, recordLength)}`) });
      return async () => `${(await search(server, 'record1x')).total} hit`;
    },

    [`check a sheet of ${sheetBytes} bytes`]: () => {
      const body = sheetOf(sheetBytes);
      return async () => `${(await api('POST', 'sheets/check?batch=stalls', body)).rows.length} rows`;
    },

    'export all objects as CSV': () => async () => `${(await api('GET', 'sheets')).byteLength} bytes`,

    [`tus creations under a quota, beside ${uploads} uploads`]: async () => {
      const account = { username: 'limited', password: 'a long enough password', quota: 1e9 };
      await api('POST', 'users', account);
      const limited = { Authorization: `Basic ${btoa(`${account.username}:${account.password}`)}` };
      const begin = (credentials) => {
        const headers = { ...credentials, 'Tus-Resumable': '1.0.0', 'Upload-Length': '10' };
        return send(server, '/api/v1/uploads', { method: 'POST', headers, status: 201 });
      };
      const creationTime = async () => {
        const times = [];
        for (let round = 0; round < 11; round++) times.push(await millisecondsOf(() => begin(limited)));
        return median(times).toFixed(1);
      };
      const alone = await creationTime();
      await inParallel(uploads, 8, () => begin(AS_ADMIN));
      return async () => `${await creationTime()} ms each, against ${alone} ms alone`;
    },

    [`Fedora's datastreams of an object with ${versions} versions`]: async () => {
      const pid = await create({ title: 'Often changed' });
      for (let at = 1; at < versions; at++)
        await api('PUT', `objects/${pid}/datastreams/NOTES`, `Note ${at}`);
      const path = `/fedora/objects/${pid}/datastreams?format=xml`;
      return () => send(server, path, { headers: AS_ADMIN }).then(() => {});
    },
  };
}
