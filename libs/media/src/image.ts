import { writeFile } from 'node:fs/promises';
import { messageOf, ScriniumError } from '@scrinium/model';

export const IMAGE_FORMATS = ['png', 'jpeg', 'webp', 'avif'] as const;
export type ImageFormat = (typeof IMAGE_FORMATS)[number];

export interface ImageRequest {
  maxWidth: number;
  maxHeight: number;
  /** Counted from 1. */
  page: number;
  format: ImageFormat;
}

/** SVG is left out: its decoder can be made to read other files. */
const READABLE = ['image/jpeg', 'image/png', 'image/gif', 'image/webp', 'image/tiff', 'image/avif'];

export function isReadableImage(mimeType: string): boolean {
  return READABLE.includes(mimeType);
}

/** Writes the picture upright, in sRGB, without metadata, fitted inside the box and never enlarged. */
export async function renderImage(source: string, target: string, request: ImageRequest): Promise<void> {
  const { default: sharp } = await import('sharp');
  // Its cache would keep purged files open.
  sharp.cache(false);
  const { pages = 1 } = await sharp(source).metadata().catch(undecodable);
  if (request.page > pages) {
    throw new ScriniumError('invalid-request', `There is no page ${request.page}; the picture has ${pages}.`);
  }
  const image = sharp(source, { page: request.page - 1, autoOrient: true, failOn: 'error' })
    .resize(request.maxWidth, request.maxHeight, { fit: 'inside', withoutEnlargement: true })
    .toColourspace('srgb');
  if (request.format === 'jpeg') image.flatten({ background: 'white' });
  await writeFile(target, await image.toFormat(request.format).toBuffer().catch(undecodable));
}

function undecodable(error: unknown): never {
  const reason = messageOf(error)
    .split('\n')[0]
    ?.replace(/\S*[/\\]\S*/g, 'the file');
  throw new ScriniumError('undecodable', `The picture cannot be decoded: ${reason ?? ''}`);
}
