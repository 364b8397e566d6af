import { isUtf8 } from 'node:buffer';
import { readSync } from 'node:fs';
import type { FileHandle } from 'node:fs/promises';
import type { ExpandedTags } from 'exifreader';
import { readAt, withFile } from '../read-at.js';
import { type EmbeddedTags, type FoundTags, merged } from './tags.js';
import { packetsIn, xmpTags } from './xmp.js';

/** Of a file that is no TIFF. Its metadata is mostly at the start, and else at the very end. */
const START_BYTES = 32 * 1024 * 1024;
const END_BYTES = 4 * 1024 * 1024;
const PAGE_BYTES = 64 * 1024;

const EXIF = ['ImageDescription', 'Artist', 'Copyright', 'DateTimeOriginal', 'GPSLatitude', 'GPSLongitude'];

/** A TIFF can have its tags anywhere in gigabytes, so this view reads the pages that are asked for. */
function viewOfFile({ fd }: FileHandle, byteLength: number): DataView {
  const page = new DataView(new ArrayBuffer(PAGE_BYTES));
  let start = -Infinity;
  const getter =
    (name: 'getUint8' | 'getUint16' | 'getUint32' | 'getInt32', bytes: number) =>
    (at: number, isLittleEndian?: boolean) => {
      if (at < 0 || at + bytes > byteLength) throw new RangeError('The offset is outside the file.');
      if (at < start || at + bytes > start + PAGE_BYTES) readSync(fd, page, 0, PAGE_BYTES, (start = at));
      return page[name](at - start, isLittleEndian);
    };
  return {
    byteLength,
    getUint8: getter('getUint8', 1),
    getUint16: getter('getUint16', 2),
    getUint32: getter('getUint32', 4),
    getInt32: getter('getInt32', 4),
  } as DataView;
}

/** No tags for a format that the reader does not know, or a damaged file. */
async function tagsIn(view: DataView): Promise<ExpandedTags> {
  const { default: reader } = await import('exifreader');
  try {
    const includeTags = { exif: EXIF, iptc: true, xmp: true, png: true } as const;
    return await reader.loadView(view, { expanded: true, async: true, includeTags });
  } catch {
    return {};
  }
}

type Tag = { description: string | number } | undefined;
const textsOf = (tag: Tag | Tag[]): string[] =>
  [tag].flat().flatMap((one) => (one ? String(one.description) : []));

function iptcTags({ iptc = {} }: ExpandedTags): FoundTags {
  return {
    title: [...textsOf(iptc['Object Name']), ...textsOf(iptc.Headline)].slice(0, 1),
    caption: textsOf(iptc['Caption/Abstract']),
    rights: textsOf(iptc['Copyright Notice']),
    creators: textsOf(iptc['By-line']),
    keywords: textsOf(iptc.Keywords),
    dates: textsOf(iptc['Date Created']),
  };
}

function exifTags({ exif = {} }: ExpandedTags): FoundTags {
  return {
    caption: textsOf(exif.ImageDescription),
    rights: textsOf(exif.Copyright),
    creators: textsOf(exif.Artist).flatMap((names) => names.split(';')),
    dates: textsOf(exif.DateTimeOriginal),
    // A camera without a fix writes zeros.
    gps: textsOf([exif.GPSLatitude, exif.GPSLongitude]).some((degrees) => Math.abs(Number(degrees)) > 0),
  };
}

/** A PNG can hold its packet in a text chunk, which the reader decodes as Latin-1. */
function packetInPng({ pngText }: ExpandedTags): string | undefined {
  const text = pngText?.['XML:com.adobe.xmp']?.description;
  const bytes = Buffer.from(text ?? '', 'latin1');
  return bytes.toString('latin1') === text && isUtf8(bytes) ? bytes.toString() : text;
}

/** XMP comes first, as IPTC often leaves its character set to be guessed. */
export async function pictureTags(file: string): Promise<EmbeddedTags> {
  return withFile(file, async (handle) => {
    const { size } = await handle.stat();
    const readStart = () => readAt(handle, 0, Math.min(size, START_BYTES));
    const isTiff = /^(49492a00|4d4d002a)/.test((await readAt(handle, 0, 4)).toString('hex'));
    const start = isTiff ? undefined : await readStart();
    const tags = await tagsIn(
      start ? new DataView(start.buffer, start.byteOffset, start.length) : viewOfFile(handle, size),
    );
    let packet = tags.xmp?._raw ?? packetInPng(tags);
    // JPEG 2000 and BigTIFF are unknown to the reader, and a large file was not read to its end.
    if (!packet && start)
      [packet] = [
        ...packetsIn(await readAt(handle, Math.max(size - END_BYTES, 0), END_BYTES)),
        ...packetsIn(start),
      ];
    return merged(xmpTags(packet), iptcTags(tags), exifTags(tags));
  });
}
