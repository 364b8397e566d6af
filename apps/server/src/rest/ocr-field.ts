// How a deposit or a delivery asks for OCR.
import { ocrLanguagesSchema } from '@scrinium/model';

export const ocrField = ocrLanguagesSchema
  .optional()
  .describe('Has the pages without text read afterwards, in these languages.');

/** A form gives the field several times, or once as `deu+frk`, `deu,frk` or a JSON list. */
export function ocrLanguagesIn(texts: string[]): string[] | undefined {
  const languages = texts.flatMap((text) => text.split(/[\s,+"[\]]+/)).filter(Boolean);
  return languages.length > 0 ? languages : undefined;
}
