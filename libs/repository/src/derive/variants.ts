// The parts of derivatives' names that keep an outdated one from being served. Each depends on the kind of file, so
// that a change to one decoder does not have every recording measured again.
import type { Media } from '@scrinium/media';
import type { Source } from '../core/archive/source.js';

/** Give a type a new suffix when its facts are found differently. */
const REVISIONS = new Map([['image/tiff', '-r2']]);

const revisionOf = ({ mimeType }: Source): string => REVISIONS.get(mimeType) ?? '';

export const factsVariantOf = (source: Source): string => `facts-2${revisionOf(source)}.json`;

/** How a PDF's pages look depends on the system's fonts. */
export async function fontsSuffixOf({ kind }: Source, media: Media): Promise<string> {
  return kind === 'pdf' ? `-fonts-${await media.fontsHash()}` : '';
}

/** A file is prepared again when its facts or its pictures are outdated. */
export async function outcomeVariantOf(source: Source, media: Media): Promise<string> {
  return `outcome${revisionOf(source)}${await fontsSuffixOf(source, media)}.json`;
}
