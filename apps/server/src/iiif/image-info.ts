import { levelSizes } from '@scrinium/media';
import type { Picture } from '@scrinium/repository';
import type { ApiVersion } from './image-request.js';

const FEATURES = ['canonicalLinkHeader', 'mirroring', 'profileLinkHeader', 'rotationArbitrary'];

export const contextOf = (version: ApiVersion): string => `http://iiif.io/api/image/${version}/context.json`;
export const profileOf = (version: ApiVersion): string => `http://iiif.io/api/image/${version}/level2.json`;

/** An image's `info.json`. */
export function imageInfo(
  id: string,
  { width, height, tileSize, maxSide }: Picture,
  version: ApiVersion,
): object {
  const levels = levelSizes({ width, height }, tileSize);
  const shared = {
    protocol: 'http://iiif.io/api/image',
    width,
    height,
    sizes: levels.filter((size) => Math.max(size.width, size.height) <= maxSide).reverse(),
    tiles: [
      {
        width: tileSize,
        height: tileSize,
        scaleFactors: levels.map((_, level) => 2 ** level),
      },
    ],
  };
  const limits = { maxWidth: maxSide, maxHeight: maxSide };
  if (version === 2) {
    const supports = [...FEATURES, 'regionSquare', 'sizeAboveFull'];
    const abilities = {
      formats: ['jpg', 'png', 'webp'],
      qualities: ['default', 'color', 'gray', 'bitonal'],
      supports,
      ...limits,
    };
    return {
      '@context': contextOf(2),
      '@id': id,
      ...shared,
      profile: [profileOf(2), abilities],
    };
  }
  return {
    '@context': contextOf(3),
    id,
    type: 'ImageService3',
    profile: 'level2',
    ...shared,
    ...limits,
    extraFormats: ['webp'],
    extraQualities: ['color', 'gray', 'bitonal'],
    extraFeatures: [...FEATURES, 'sizeUpscaling'],
  };
}
