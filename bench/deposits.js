import { randomBytes } from 'node:crypto';
import { mkdir, open, rename } from 'node:fs/promises';
import { Agent, request } from 'node:http';
import { dirname, join } from 'node:path';
import { objectFiles } from './bare-objects.js';
import { inTurns, report } from './compare.js';
import { AUTHORIZATION, inParallel, millisecondsOf, startScrinium, temporaryFolder } from './support.js';

const [ROUNDS, COUNT, CLIENTS, BYTES] = [5, 300, 8, 10_000];
/** Rounds that are not counted, in which Node compiles what runs often. */
const WARM_UP = 5;

async function flush(path, bytes = undefined) {
  const handle = await open(path, bytes ? 'wx' : 'r');
  if (bytes) await handle.writeFile(bytes);
  await handle.sync();
  await handle.close();
}

/** Every file and folder is flushed, and the object is renamed into place. */
async function writeDurably(root, number) {
  const { folder, files } = objectFiles(number, 'file.bin', randomBytes(BYTES));
  const draft = join(root, `draft-${number}`);
  await mkdir(join(draft, 'v1/content'), { recursive: true });
  await Promise.all([...files].map(([name, bytes]) => flush(join(draft, name), bytes)));
  await Promise.all(['v1/content', 'v1', '.'].map((name) => flush(join(draft, name))));
  await mkdir(dirname(join(root, folder)), { recursive: true });
  await rename(draft, join(root, folder));
  await Promise.all([0, 1, 2, 3].map((depth) => flush(join(root, ...folder.split('/').slice(0, depth)))));
}

const agent = new Agent({ keepAlive: true });

/** Without fetch, which would take a good part of the cores. */
export function depositBytes(url, bytes) {
  const headers = { Authorization: AUTHORIZATION, 'Content-Type': 'multipart/form-data; boundary=bench' };
  const head =
    '--bench\r\nContent-Disposition: form-data; name="file"; filename="file.bin"\r\n\r\n\0\x01\x02\x03';
  return new Promise((resolve, reject) => {
    request(`${url}/api/v1/objects`, { method: 'POST', agent, headers }, (response) =>
      response
        .resume()
        .on('end', response.statusCode === 201 ? resolve : () => reject(new Error('A deposit failed.'))),
    )
      .on('error', reject)
      .end(Buffer.concat([Buffer.from(head), bytes, Buffer.from('\r\n--bench--\r\n')]));
  });
}

/** Small deposits from several clients. */
export default async function deposits() {
  const [{ url }, root] = [await startScrinium(), temporaryFolder()];
  let number = 0;
  const rates = [() => depositBytes(url, randomBytes(BYTES - 4)), () => writeDurably(root, ++number)].map(
    (write) => async () => (COUNT * 1000) / (await millisecondsOf(() => inParallel(COUNT, CLIENTS, write))),
  );
  await inTurns(WARM_UP, ...rates);
  report('deposits of 10 KB, against a bare script', await inTurns(ROUNDS, ...rates), 'a second', {
    atLeast: 0.5,
  });
}
