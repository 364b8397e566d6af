import { statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { ok } from './client.js';
import { filesIn } from './files.js';

export const TUS = { 'Tus-Resumable': '1.0.0' };

export async function begin(client, size, name) {
  const headers = {
    ...TUS,
    'Upload-Length': size,
    'Upload-Metadata': `filename ${Buffer.from(name).toString('base64')}`,
  };
  return ok(await client.post('uploads', undefined, headers)).headers.location;
}

export const patch = (client, url, offset, bytes) =>
  client.patch(url, bytes, {
    ...TUS,
    'Upload-Offset': offset,
    'Content-Type': 'application/offset+octet-stream',
  });

/** On a machine that shares its repository, they are in a scratch file until their request ends. */
export function bytesOnDisk({ data, settings }, url) {
  const staging = join(data, 'staging');
  const [name] = settings.SCRINIUM_DATABASE_URL ? filesIn(staging) : [`uploads/${basename(url)}`];
  return (name && statSync(join(staging, name), { throwIfNoEntry: false })?.size) ?? 0;
}
