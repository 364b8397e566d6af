import type { Cut, Size } from '@scrinium/media';
import { actionToRead, baseId } from '@scrinium/model';

/** What an answer amounts to. */
export interface Use {
  kind: 'view' | 'download';
  /** One of many requests that make a single use, such as a range or a tile. */
  isPiece: boolean;
  /** Tells the downloads of one object apart. */
  file?: string;
}

/** An object's page, or its description. */
export const VIEW: Use = { kind: 'view', isPiece: false };
/** Content that is shown or played. */
export const PREVIEW: Use = { kind: 'view', isPiece: true };

/** A whole picture that is made no larger than this is one in a list. */
const MAX_THUMBNAIL = 400;
const NO_CONTENT = ['THUMBNAIL', 'ANNOTATIONS', 'RELS-INT'];

export const downloadOf = (file: string): Use => ({ kind: 'download', isPiece: false, file });

export function useOfDatastream(id: string): Use | undefined {
  const action = actionToRead({ id, state: 'Active' });
  if (action === 'see') return VIEW;
  return action === 'read' && !NO_CONTENT.includes(baseId(id)) ? downloadOf(id) : undefined;
}

export function useOfDisseminator(
  name: string,
  { maxWidth, maxHeight }: Record<string, unknown>,
  asDownload: boolean,
): Use | undefined {
  if (!name.endsWith('_PRESENTATION')) return undefined;
  if (asDownload || name === 'PDF_PRESENTATION') return downloadOf(name);
  const isSmall = [maxWidth, maxHeight].some((side) => Number(side) > 0 && Number(side) <= MAX_THUMBNAIL);
  return name === 'IMAGE_PRESENTATION' && isSmall ? undefined : PREVIEW;
}

export function useOfCut({ region, width, height }: Cut, picture: Size): Use | undefined {
  const isWhole = region.width === picture.width && region.height === picture.height;
  const isThumbnail = isWhole && width < picture.width && Math.max(width, height) <= MAX_THUMBNAIL;
  return isThumbnail ? undefined : PREVIEW;
}
