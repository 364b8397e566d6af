import { statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { ok } from './client.js';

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

export const bytesOnDisk = (server, url) =>
  statSync(join(server.data, 'staging/uploads', basename(url))).size;
