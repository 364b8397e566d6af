import { fitInside, type PageFacts, type SourceFile } from '../facts.js';
import { openPage } from './open-page.js';

/** One small JPEG, for a file that is not worth a pyramid yet. */
export async function drawPreview(
  source: SourceFile,
  page: PageFacts,
  size: number,
  scratch: string,
  target: string,
): Promise<void> {
  const { width, height } = fitInside(page, { width: size, height: size });
  const image = await openPage(
    source,
    source.mimeType === 'application/pdf' ? { ...page, width, height } : page,
    scratch,
  );
  await image.resize(width, height, { fit: 'fill' }).flatten({ background: 'white' }).jpeg().toFile(target);
}
