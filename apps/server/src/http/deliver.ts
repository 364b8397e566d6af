import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setImmediate } from 'node:timers/promises';
import { codeOf, whenAdmitted, yieldIfBusy } from '@scrinium/model';
import {
  type Bytes,
  canLend,
  type Delivery,
  type Lending,
  type Package,
  type Streamed,
} from '@scrinium/repository';
import contentDisposition from 'content-disposition';
import { clientOf } from './client.js';
import { callerHasIt, rangeStillApplies } from './conditions.js';
import type { Request, Response } from './exchange.js';
import { parseRange } from './range.js';
import { servedType, type Typed } from './served-type.js';
import { cacheScopeOf } from './share-token.js';
import { paced } from './visitors/paced.js';

/** A reader that takes nothing for this long no longer keeps a file open. Players ask again with a Range. */
const IDLE_READER_MS = 10 * 60 * 1000;
const BLOCK = 32 * 1024;

/** Caches must ask each time, so that a change of rights holds from the next request. */
export function setCaching(response: Response, isPublic: boolean): void {
  response.setHeader('Cache-Control', `${isPublic ? cacheScopeOf(response) : 'private'}, no-cache`);
}

/** Content without its bytes. It is all that a HEAD is told of a clip that has not been encoded. */
type Described = Typed & Pick<Bytes, 'filename' | 'isPublic'>;

/** Sends stored or derived bytes, with HEAD, Range and conditional requests. */
export async function deliver(
  request: Request,
  response: Response,
  delivery: Delivery | Described,
  asDownload = false,
): Promise<void> {
  if ('url' in delivery) {
    setCaching(response, delivery.isPublic);
    response
      .writeHead(302, {
        Location: new URL(delivery.url).href,
        'Content-Length': 0,
      })
      .end();
    return;
  }
  if (!('open' in delivery)) {
    const chunks = request.method !== 'HEAD' && 'chunks' in delivery && (await blocksOf(request, delivery));
    await sendStreamed(response, delivery, chunks, asDownload);
    return;
  }
  const { size, tag, lastModified } = delivery;
  const validators = {
    isCurrent: (given: string) => given === tag,
    lastModified,
  };
  if (callerHasIt(request, validators)) {
    setCaching(response, delivery.isPublic);
    // A cache takes these headers in place of those that it has.
    setType(response, delivery);
    response.writeHead(304, { ETag: `"${tag}"` }).end();
    return;
  }
  const asked =
    request.method === 'GET' && rangeStillApplies(request, validators) ? request.headers.range : undefined;
  const range = asked === undefined ? undefined : parseRange(asked, size);
  // Opened before the headers go out, and for HEAD too, so that a missing file is an error and not a short answer.
  const body = await delivery.open(range);
  describe(response, delivery, asDownload);
  response.setHeader('Content-Length', range ? range.end - range.start + 1 : size);
  if (range) response.status(206).setHeader('Content-Range', `bytes ${range.start}-${range.end}/${size}`);
  if (Buffer.isBuffer(body)) {
    response.end(body, () => delivery.recycle?.(body));
    return;
  }
  if (request.method === 'HEAD') {
    body.destroy();
    response.end();
    return;
  }
  await sendAll(body, response);
}

/** `prepare` looks at every member, and so is costly too. */
export async function deliverPackage(
  request: Request,
  response: Response,
  prepare: () => Promise<Package>,
): Promise<void> {
  const client = clientOf(request);
  const bag = await whenAdmitted(client, prepare);
  const chunks = request.method !== 'HEAD' && (await paced<Buffer>(client, () => bag.open()));
  await sendStreamed(response, { ...bag, isPublic: false }, chunks, true);
}

/** Its length is not known, so a failure on the way shows as a broken connection. */
async function sendStreamed(
  response: Response,
  content: Described,
  chunks: Streamed['chunks'] | false,
  asDownload: boolean,
): Promise<void> {
  describeType(response, content, asDownload);
  if (chunks) await sendAll(Readable.from(chunks, { highWaterMark: 1 }), response);
  else response.end();
}

async function blocksOf(request: Request, { chunks, isCostly }: Streamed): Promise<Streamed['chunks']> {
  return isCostly ? paced(clientOf(request), () => inBlocks(chunks)) : inBlocks(chunks);
}

/** Small pieces would each cost a write. Other requests get their turn between blocks. */
async function* inBlocks(chunks: AsyncIterable<string | Buffer>): AsyncGenerator<string | Buffer> {
  let block = '';
  for await (const chunk of chunks) {
    if (typeof chunk === 'string' && (block += chunk).length < BLOCK) continue;
    if (block) yield block;
    if (typeof chunk !== 'string') yield chunk;
    block = '';
    await setImmediate();
  }
  yield block;
}

async function sendAll(body: Readable, response: Response): Promise<void> {
  response.setTimeout(IDLE_READER_MS, () => response.destroy());
  await (canLend(body) ? sendFile(body, response) : pipeline(body, response)).catch((error: unknown) => {
    const readerLeft = /^ERR_STREAM_(PREMATURE_CLOSE|UNABLE_TO_PIPE|DESTROYED)$/.test(codeOf(error) ?? '');
    body.destroy();
    if (!readerLeft) throw error;
  });
}

/** Each chunk is only lent, so it has to have gone out before the next. */
async function sendFile(file: Lending, response: Response): Promise<void> {
  for await (const chunk of file.lend()) {
    // Writing to a socket copies at once, which adds up over many downloads.
    await yieldIfBusy();
    if (response.destroyed) return;
    await new Promise<void>((resolve) => {
      const goOn = () => {
        response.off('close', goOn);
        resolve();
      };
      response.once('close', goOn).write(chunk, goOn);
    });
    // Hundreds of sockets can drain or close in one turn, and each then reads its file or closes it.
    await yieldIfBusy();
  }
  response.end();
}

function describe(response: Response, bytes: Bytes, asDownload: boolean): void {
  describeType(response, bytes, asDownload);
  response.setHeader('Accept-Ranges', 'bytes');
  response.setHeader('ETag', `"${bytes.tag}"`);
  if (bytes.lastModified) response.setHeader('Last-Modified', new Date(bytes.lastModified).toUTCString());
}

function describeType(response: Response, content: Described, asDownload: boolean): void {
  const { filename } = content;
  setCaching(response, content.isPublic);
  setType(response, content);
  if (filename ?? asDownload)
    response.setHeader('Content-Disposition', disposition(filename ?? 'download', asDownload));
}

/** Every answer starts out sandboxed, in `commonHeaders`. Stored bytes leave the sandbox only here. */
function setType(response: Response, content: Typed): void {
  const { header, needsSandbox } = servedType(content);
  response.setHeader('Content-Type', header);
  if (!needsSandbox) response.removeHeader('Content-Security-Policy');
}

function disposition(filename: string, asDownload: boolean): string {
  const name = filename.replace(/[\p{Cs}/\\]/gu, '_');
  const fallback = name
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replace(/[^ -~]|["%]/gu, '_');
  return contentDisposition(name, {
    type: asDownload ? 'attachment' : 'inline',
    fallback,
  });
}
