import { constants, gunzipSync } from 'node:zlib';
import { findBoxes } from './boxes.js';
import { readAt, withFile } from './read-at.js';

const MAX_ZIP_ENTRIES = 10_000;

export function isWarc(head: Buffer): boolean {
  return /^WARC\/\d\.\d+\r?\n/.test(head.toString('latin1', 0, 16));
}

/** The type of a container can depend on what it holds. */
export async function lookInside(mimeType: string, file: string, head: Buffer): Promise<string> {
  if (mimeType === 'application/zip' && (await isWacz(file))) return 'application/wacz';
  if (mimeType === 'application/gzip') {
    const start = gunzipSync(head.subarray(0, 2048), {
      finishFlush: constants.Z_SYNC_FLUSH,
    });
    if (isWarc(start)) return 'application/warc+gzip';
  }
  if (['video/mp4', 'video/quicktime', 'video/3gpp'].includes(mimeType) && (await hasOnlySound(file)))
    return 'audio/mp4';
  if (['video/webm', 'video/x-matroska'].includes(mimeType)) {
    // Each track names its codec near the start: element 0x86, a length, then A_… or V_….
    const text = head.toString('latin1');
    if (/\x86[\x81-\xa0]A_[A-Z]/.test(text) && !/\x86[\x81-\xa0]V_[A-Z]/.test(text))
      return mimeType.replace('video', 'audio');
  }
  if (mimeType === 'application/ogg') {
    if (head.includes('theora')) return 'video/ogg';
    if (['vorbis', 'OpusHead', 'fLaC'].some((codec) => head.includes(codec))) return 'audio/ogg';
  }
  return mimeType;
}

async function hasOnlySound(file: string): Promise<boolean> {
  return withFile(file, async (handle) => {
    const handlers: string[] = [];
    for (const { start } of await findBoxes(handle, ['moov', 'trak', 'mdia', 'hdlr'])) {
      handlers.push((await readAt(handle, start + 8, 4)).toString('latin1'));
    }
    return handlers.includes('soun') && !handlers.includes('vide');
  });
}

/** A ZIP with `datapackage.json` and at least one WARC in `archive/`. */
async function isWacz(file: string): Promise<boolean> {
  const { default: yauzl } = await import('yauzl');
  const zip = await yauzl.openPromise(file);
  let hasPackage = false;
  let hasArchive = false;
  let count = 0;
  for await (const { fileName } of zip.eachEntry()) {
    hasPackage ||= fileName === 'datapackage.json';
    hasArchive ||= /^archive\/.+\.warc(\.gz)?$/.test(fileName);
    if ((hasPackage && hasArchive) || ++count > MAX_ZIP_ENTRIES) break;
  }
  return hasPackage && hasArchive;
}
