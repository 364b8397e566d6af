import type { Readable } from 'node:stream';
import { checkMetadataSize } from '@scrinium/metadata';
import { mapYielding, ScriniumError, yieldToIo } from '@scrinium/model';
import type { Settings } from '@scrinium/repository';
import { headerOf, type Request } from './exchange.js';
import { watching } from './watching.js';

/** How long a refused upload may go on, so that its sender gets to read the answer. */
const LINGER_MS = 5000;
const LARGE_BODY_BYTES = 1024 * 1024;

export function mediaTypeOf(request: Request): string {
  return (request.headers['content-type'] ?? '').replace(/;.*/s, '').trim().toLowerCase();
}

export function declaredLength(request: Request): number {
  return Number(request.headers['content-length'] ?? 0);
}

export function hasBody(request: Request): boolean {
  return declaredLength(request) > 0 || request.headers['transfer-encoding'] !== undefined;
}

/**
 * The request's body, as a stream that can be destroyed while the connection lives on to carry
 * the error. `checkSize` throws to refuse it. A slow sender is welcome; only a silent one is cut off.
 */
export function openBody(
  request: Request,
  stallSeconds: number,
  checkSize: (size: number) => void,
): Readable {
  const encoding = headerOf(request, 'content-encoding')?.toLowerCase() ?? 'identity';
  if (encoding !== 'identity') {
    throw new ScriniumError('unsupported-media-type', 'Send the body as it is, without a Content-Encoding.');
  }
  checkSize(declaredLength(request));
  if (request.destroyed) throw incomplete();

  let size = 0;
  const stall = setTimeout(() => {
    request.res.setHeader('Connection', 'close');
    body.destroy(
      new ScriniumError(
        'upload-stalled',
        `No bytes arrived for ${stallSeconds} seconds. Nothing was stored.`,
      ),
    );
  }, stallSeconds * 1000);
  const body = watching((chunk) => {
    stall.refresh();
    checkSize((size += chunk.length));
  });
  // Its reader gets the error; this only keeps one that comes before the reader from ending the process.
  body.on('error', () => undefined);
  body.once('close', () => clearTimeout(stall));
  request.once('end', () => clearTimeout(stall));
  request.once('close', () => {
    clearTimeout(stall);
    if (!request.readableEnded) body.destroy(incomplete());
  });
  // Only now, so that a client that asks first sends nothing that would be refused anyway.
  if (/100-continue/i.test(request.headers.expect ?? '')) request.res.writeContinue();
  return request.pipe(body);
}

/** A body that is held whole. It may be as large as metadata, unless `maxBytes` says otherwise. */
export async function readBody(
  request: Request,
  name: string,
  { limits }: Settings,
  maxBytes = limits.metadataBytes,
): Promise<Buffer> {
  const allowed = { ...limits, metadataBytes: maxBytes };
  const body = openBody(request, limits.stallSeconds, (size) => checkMetadataSize(size, name, allowed));
  const chunks = (await body.toArray()) as Buffer[];
  const size = chunks.reduce((sum, { length }) => sum + length, 0);
  if (size <= LARGE_BODY_BYTES) return Buffer.concat(chunks);
  // Copied in steps, as filling so much fresh memory at once can take a tenth of a second.
  const bytes = Buffer.allocUnsafe(size);
  let at = 0;
  await mapYielding(chunks, (chunk) => (at += chunk.copy(bytes, at)));
  await yieldToIo();
  return bytes;
}

function incomplete(): ScriniumError {
  return new ScriniumError('upload-incomplete', 'The connection ended before the whole body had arrived.');
}

/** Call when a request is answered. Throws away what is left of its body, but not for ever. */
export function abandonBody(request: Request): void {
  if (request.readableEnded || request.destroyed) return;
  request.unpipe();
  request.resume();
  if (request.complete) return;
  const linger = setTimeout(() => {
    if (!request.complete) request.socket.destroy();
  }, LINGER_MS);
  linger.unref();
}
