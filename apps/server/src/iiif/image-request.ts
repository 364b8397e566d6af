import { type Cut, gridTileAt, type ImageFormat, type Rectangle, type Size } from '@scrinium/media';
import { quoted } from '@scrinium/model';
import type { Picture } from '@scrinium/repository';
import { invalidRequest } from '../http/route.js';

export type ApiVersion = 2 | 3;

export interface ImageSegments {
  region: string;
  size: string;
  rotation: string;
  /** The quality, a dot and the format. */
  file: string;
}

type Geometry = Pick<Picture, 'width' | 'height' | 'tileSize' | 'maxSide'>;

const FORMATS = new Map<string, ImageFormat>([
  ['jpg', 'jpeg'],
  ['png', 'png'],
  ['webp', 'webp'],
]);
const TONES = new Map<string, Cut['tone']>([
  ['default', 'colour'],
  ['color', 'colour'],
  ['gray', 'gray'],
  ['bitonal', 'bitonal'],
]);

const DECIMAL = String.raw`(\d+\.?\d*|\.\d+)`;
const PIXEL_REGION = /^(\d+),(\d+),(\d+),(\d+)$/;
const PERCENT_REGION = new RegExp(`^pct:${DECIMAL},${DECIMAL},${DECIMAL},${DECIMAL}$`);
const PERCENT_SIZE = new RegExp(`^pct:${DECIMAL}$`);
const ROTATION = new RegExp(`^(!?)${DECIMAL}$`);

function refuse(what: string, text: string, reason: string): never {
  throw invalidRequest(`The ${what} ${quoted(text)} ${reason}.`);
}

/** Reads the four parameters of an image request. */
export function parseImageRequest(segments: ImageSegments, picture: Geometry, version: ApiVersion): Cut {
  const region = parseRegion(segments.region, picture);
  const { width, height } = parseSize(segments.size, region, picture, version);
  const [, mirror, degrees = NaN] = ROTATION.exec(segments.rotation) ?? [];
  if (!(+degrees <= 360))
    refuse('rotation', segments.rotation, 'must be from 0 to 360, with "!" in front to mirror');
  const [, quality = '', extension = ''] = /^([^.]*)\.?(.*)$/.exec(segments.file) ?? [];
  const tone =
    TONES.get(quality) ?? refuse('quality', quality, `is none of: ${[...TONES.keys()].join(', ')}`);
  const format =
    FORMATS.get(extension) ?? refuse('format', extension, `is none of: ${[...FORMATS.keys()].join(', ')}`);
  return {
    region,
    width,
    height,
    mirror: mirror === '!',
    rotation: (Math.round(+degrees * 1000) / 1000) % 360,
    tone,
    format,
  };
}

function parseRegion(text: string, { width, height }: Size): Rectangle {
  if (text === 'full') return { left: 0, top: 0, width, height };
  if (text === 'square') {
    const side = Math.min(width, height);
    return {
      left: (width - side) >> 1,
      top: (height - side) >> 1,
      width: side,
      height: side,
    };
  }
  const numbers =
    PIXEL_REGION.exec(text)?.slice(1).map(Number) ??
    PERCENT_REGION.exec(text)
      ?.slice(1)
      .map((percent, at) => Math.round((+percent * (at % 2 ? height : width)) / 100)) ??
    refuse('region', text, 'is none of: full, square, x,y,w,h, pct:x,y,w,h');
  const [left = 0, top = 0, across = 0, down = 0] = numbers;
  const region = {
    left,
    top,
    width: Math.min(across, width - left),
    height: Math.min(down, height - top),
  };
  if (!(region.width >= 1 && region.height >= 1))
    refuse('region', text, `holds no pixel of the ${width}×${height} picture`);
  return region;
}

function parseSize(text: string, region: Rectangle, picture: Geometry, version: ApiVersion): Size {
  const isMarked = version === 3 && text.startsWith('^');
  const size = sizeAskedFor(isMarked ? text.slice(1) : text, region, picture, version, isMarked);
  if (!size)
    refuse('size', text, `is none of: ${version === 2 ? 'full, ' : ''}max, w,, ,h, w,h, !w,h, pct:n`);
  if (version === 3 && !isMarked && (size.width > region.width || size.height > region.height)) {
    refuse(
      'size',
      text,
      `is larger than the ${region.width}×${region.height} region; put "^" in front to enlarge`,
    );
  }
  if (!(Math.min(size.width, size.height) >= 1)) refuse('size', text, 'is less than one pixel');
  if (Math.max(size.width, size.height) > picture.maxSide)
    refuse('size', text, `is larger than the limit of ${picture.maxSide} pixels a side`);
  return size;
}

function sizeAskedFor(
  text: string,
  region: Rectangle,
  picture: Geometry,
  version: ApiVersion,
  isMarked: boolean,
): Size | undefined {
  const { maxSide } = picture;
  const side = (length: number, factor: number) =>
    factor > 0 ? Math.max(Math.round(length * factor), 1) : 0;
  const scaled = (factor: number) => ({
    width: side(region.width, factor),
    height: side(region.height, factor),
  });
  const toLimit = maxSide / Math.max(region.width, region.height);
  if (text === 'max') return scaled(isMarked ? toLimit : Math.min(toLimit, 1));
  if (text === 'full' && version === 2) return scaled(1);
  const percent = PERCENT_SIZE.exec(text)?.[1];
  if (percent !== undefined) return scaled(+percent / 100);

  const [, confined, width, height] = /^(!?)(\d*),(\d*)$/.exec(text) ?? [];
  if (width && height) {
    if (!confined) return { width: +width, height: +height };
    const factor = Math.min(+width / region.width, +height / region.height);
    // Version 2 cannot say whether to enlarge, and a box is a limit, not a wish.
    return scaled(Math.min(factor, version === 2 ? 1 : factor, toLimit));
  }
  if (confined) return undefined;
  // Clients of version 2 ask for tiles by width alone, and expect the height that the grid gives.
  if (width) return gridTileAt(picture, picture.tileSize, region, +width) ?? scaled(+width / region.width);
  return height ? scaled(+height / region.height) : undefined;
}

/** The canonical form of the four parameters. */
export function canonicalPath(cut: Cut, picture: Geometry, version: ApiVersion): string {
  const { region, mirror, rotation, tone, format } = cut;
  const isFull = region.width === picture.width && region.height === picture.height;
  const place = isFull ? 'full' : `${region.left},${region.top},${region.width},${region.height}`;
  const file = `${tone === 'colour' ? 'default' : tone}.${format === 'jpeg' ? 'jpg' : format}`;
  return `${place}/${canonicalSize(cut, picture, version)}/${mirror ? '!' : ''}${rotation}/${file}`;
}

function canonicalSize({ region, width, height }: Cut, picture: Geometry, version: ApiVersion): string {
  const isEnlarged = version === 3 && (width > region.width || height > region.height);
  const shortForm = (version === 3 ? ['max'] : ['full', `${width},`]).find((text) => {
    const size = sizeAskedFor(text, region, picture, version, isEnlarged);
    return size?.width === width && size.height === height;
  });
  return `${isEnlarged ? '^' : ''}${shortForm ?? `${width},${height}`}`;
}
