import { randomBytes } from 'node:crypto';
import { appendFileSync, openAsBlob } from 'node:fs';
import { join } from 'node:path';
import { formWith, megabytesOf, startScrinium, temporaryFolder } from './support.js';

/** The server's memory when idle, and its peak while 2 GiB go in and out. */
export default async function memory() {
  const file = join(temporaryFolder(), 'large.bin');
  for (let count = 0; count < 32; count++) appendFileSync(file, randomBytes(64 * 1024 * 1024));
  const { api, url, pid } = await startScrinium();
  console.log(`idle: ${megabytesOf(pid, 'VmRSS')} MB`);

  const object = await api('POST', 'objects', formWith(await openAsBlob(file), 'large.bin'));
  let size = 0;
  for await (const chunk of (await fetch(`${url}/api/v1/objects/${object.pid}/datastreams/OCTETS`)).body)
    size += chunk.length;
  console.log(`peak while ${size} bytes were deposited and downloaded: ${megabytesOf(pid, 'VmHWM')} MB`);
}
