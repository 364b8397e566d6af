import { PLAIN_TEXT_PRONOM } from '@scrinium/model';
import iconv from 'iconv-lite';
import { mpegAudioLayer } from './av/find-stream.js';
import { captionsFormatOf } from './captions/read-cues.js';
import { readAt, withFile } from './read-at.js';
import { markedEncoding } from './text/unicode.js';

type Signatures = [RegExp, string][];

const exif = (version: string) =>
  new RegExp(
    String.raw`^\xff\xd8\xff\xe1..Exif\0\0(MM.*\x90\0\0\x07\0\0\0\x04|II.*\0\x90\x07\0\x04\0\0\0)${version}`,
    's',
  );
const signature = (source: string) => new RegExp(source, 's');
const pcm = String.raw`fmt .{4}\x01\0`;
const broadcast = (version: number) => signature(String.raw`^RIFF(?=.*${pcm}).*bext.{350}\x0${version}\0`);

const OOXML = 'application/vnd.openxmlformats-officedocument';

/** By media type, the most exact first. The ids are those of The National Archives' PRONOM registry. */
const SIGNATURES: Record<string, Signatures | string> = {
  'image/tiff': [
    [signature(String.raw`^(II\*\0|MM\0\*)`), 'fmt/353'],
    [signature(String.raw`^(II\+\0|MM\0\+)`), 'fmt/1917'],
  ],
  'image/jpeg': [
    [signature(String.raw`^.{6}JFIF\0\x01\0`), 'fmt/42'],
    [signature(String.raw`^.{6}JFIF\0\x01\x01`), 'fmt/43'],
    [signature(String.raw`^.{6}JFIF\0\x01\x02`), 'fmt/44'],
    [exif('0200'), 'x-fmt/398'],
    [exif('0210'), 'x-fmt/390'],
    [exif('0220'), 'x-fmt/391'],
    [exif('0221'), 'fmt/645'],
    [exif('023'), 'fmt/1507'],
    [/^/, 'fmt/41'],
  ],
  'image/png': [
    [signature(String.raw`\0\0\0\x08acTL`), 'fmt/935'],
    [/iTXt/, 'fmt/13'],
    [/iCCP|sPLT|sRGB/, 'fmt/12'],
    [/^/, 'fmt/11'],
  ],
  'image/gif': [
    [/^GIF87a/, 'fmt/3'],
    [/^GIF89a/, 'fmt/4'],
  ],
  'image/webp': [
    [/^.{12}VP8 /s, 'fmt/566'],
    [/^.{12}VP8L/s, 'fmt/567'],
    [/^.{12}VP8X/s, 'fmt/568'],
  ],
  'image/bmp': [
    [signature(String.raw`^.{14}\x0c\0\0\0`), 'fmt/115'],
    [signature(String.raw`^.{14}\x28\0\0\0.{12}[\0-\x02]`), 'fmt/116'],
    [signature(String.raw`^.{14}\x28\0\0\0.{12}\x03`), 'fmt/117'],
    [signature(String.raw`^.{14}\x6c\0\0\0`), 'fmt/118'],
    [signature(String.raw`^.{14}\x7c\0\0\0`), 'fmt/119'],
  ],
  'image/jp2': 'x-fmt/392',
  'image/jpx': 'fmt/151',
  'image/j2c': 'fmt/1794',
  'image/heic': 'fmt/1101',
  'image/heif': 'fmt/1101',
  'audio/wav': [
    [broadcast(0), 'fmt/703'],
    [broadcast(1), 'fmt/704'],
    [broadcast(2), 'fmt/705'],
    [signature(String.raw`^RIFF(?!.*bext).{4}WAVEfmt .{4}\xfe\xff`), 'fmt/143'],
    [signature(String.raw`^RIFF(?!.*bext).{4}WAVEfmt \x10\0\0\0\x01\0`), 'fmt/141'],
    [signature(String.raw`^RIFF(?!.*bext).{4}WAVEfmt [^\x10]`), 'fmt/142'],
    [/^RIFF(?!.*bext)/s, 'fmt/6'],
  ],
  'audio/aiff': [
    [/^FORM.{4}AIFF/s, 'fmt/414'],
    [/^FORM.{4}AIFC/s, 'x-fmt/136'],
  ],
  'audio/flac': 'fmt/279',
  'audio/ogg': [
    [/^.{29}vorbis/s, 'fmt/203'],
    [/^.{28}OpusHead/s, 'fmt/946'],
    [/^.{29}FLAC/s, 'fmt/947'],
  ],
  'audio/webm': 'fmt/573',
  'audio/x-matroska': 'fmt/569',
  'video/mp4': [[/^.{4}ftyp.{0,64}(mp4[12]|iso[m2])/s, 'fmt/199']],
  'video/quicktime': 'x-fmt/384',
  'video/webm': 'fmt/573',
  'video/x-matroska': 'fmt/569',
  'video/x-msvideo': 'fmt/5',
  'application/warc': [
    [/^WARC\/1\.0/, 'fmt/1355'],
    [/^WARC\/1\.1/, 'fmt/1281'],
    [/^/, 'fmt/289'],
  ],
  'application/warc+gzip': 'x-fmt/266',
  'application/wacz': 'fmt/1840',
  'application/gzip': 'x-fmt/266',
  'application/x-tar': 'x-fmt/265',
  'application/zip': 'x-fmt/263',
  'application/xml': [[/^.{0,3}<\?xml version=["']1\.0["']/, 'fmt/101']],
  [`${OOXML}.wordprocessingml.document`]: 'fmt/412',
  [`${OOXML}.spreadsheetml.sheet`]: 'fmt/214',
  [`${OOXML}.presentationml.presentation`]: 'fmt/215',
  'application/epub+zip': 'fmt/483',
  // RTF states no version. Each is known by a control word that it brought.
  'application/rtf': [
    [/^\{\\rtf0/, 'fmt/969'],
    [/\\\*\\(colorschememapping|datastore|defchp)|\\afelev/, 'fmt/355'],
    [/\\lsdstimax/, 'fmt/53'],
    [/\\stshfdbch/, 'fmt/52'],
    [/\\ansicpg/, 'fmt/50'],
    [/^/, 'fmt/45'],
  ],
  'message/rfc822': [
    [/^MIME-Version:\s*1\.0/im, 'fmt/950'],
    [/^/, 'fmt/278'],
  ],
  'text/vtt': 'fmt/1454',
};

/** OpenDocument's versions 1.0 to 1.3. */
const ODF: Record<string, number[]> = {
  'application/vnd.oasis.opendocument.text': [136, 290, 291, 1756],
  'application/vnd.oasis.opendocument.spreadsheet': [137, 294, 295, 1755],
  'application/vnd.oasis.opendocument.presentation': [138, 292, 293, 1754],
};

const CAPTIONS = { vtt: 'fmt/1454', srt: 'fmt/1218' };
const MPEG_AUDIO = { 2: 'fmt/198', 3: 'fmt/134' };

/** PDF's versions, and PDF/A's parts and levels. */
const PDF: Record<string, number> = {
  '1.0': 14,
  '1.1': 15,
  '1.2': 16,
  '1.3': 17,
  '1.4': 18,
  '1.5': 19,
  '1.6': 20,
  '1.7': 276,
  '2.0': 1129,
  '1A': 95,
  '1B': 354,
  '2A': 476,
  '2B': 477,
  '2U': 478,
  '3A': 479,
  '3B': 480,
  '3U': 481,
  '4': 1910,
  '4E': 1911,
  '4F': 1912,
};

/** The PRONOM format, or undefined where a short look at the file does not determine it. */
export async function pronomOf(
  mimeType: string,
  file: string,
  head: Buffer,
  size: number,
): Promise<string | undefined> {
  if (mimeType === 'application/pdf') {
    const tail =
      size > head.length
        ? await withFile(file, (handle) => readAt(handle, size - head.length, head.length))
        : head;
    return ofPdf(head.toString('latin1'), tail.toString('latin1'));
  }
  if (mimeType === 'text/plain') {
    const format = captionsFormatOf(iconv.decode(head.subarray(0, 4096), markedEncoding(head) ?? 'latin1'));
    return format ? CAPTIONS[format] : PLAIN_TEXT_PRONOM;
  }
  if (mimeType === 'audio/mpeg') {
    const layer = await mpegAudioLayer(head.length === size ? head : file);
    return layer && MPEG_AUDIO[layer];
  }
  if (ODF[mimeType]) return ofOdf(file, ODF[mimeType]).catch(() => undefined);
  const known = SIGNATURES[mimeType];
  if (typeof known !== 'object') return known;
  const start = head.toString('latin1');
  return known.find(([pattern]) => pattern.test(start))?.[1];
}

function ofPdf(start: string, end: string): string | undefined {
  const claim = (name: string) =>
    new RegExp(`pdfaid:${name}(?:>|=["'])(\\w)`).exec(`${end} ${start}`)?.[1]?.toUpperCase() ?? '';
  const number = PDF[claim('part') + claim('conformance')] ?? PDF[/%PDF-(\d\.\d)/.exec(start)?.[1] ?? ''];
  return number === undefined ? undefined : `fmt/${number}`;
}

async function ofOdf(file: string, numbers: number[]): Promise<string | undefined> {
  const { Zip } = await import('./documents/zip.js');
  return Zip.with(file, async (zip) => {
    for await (const start of (await zip.open('content.xml', Infinity)) as AsyncIterable<Buffer>) {
      const number = numbers[Number(/office:version=["']1\.(\d)/.exec(start.toString('latin1'))?.[1])];
      return number === undefined ? undefined : `fmt/${number}`;
    }
    return undefined;
  });
}
