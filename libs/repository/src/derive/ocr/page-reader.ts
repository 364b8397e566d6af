import { readFile } from 'node:fs/promises';
import { type OcrEngine, type RecognisedPage, undecodable, withSecondTry } from '@scrinium/media';
import { digestOf } from '@scrinium/ocfl';
import type { Source } from '../../core/archive/source.js';
import type { Derivatives } from '../derivatives.js';

/** A page's words are a derivative until its object's ALTO is stored, so a restart reads no finished page again. */
export async function readPage(
  derivatives: Derivatives,
  source: Source,
  number: number,
  engine: OcrEngine,
  signal: AbortSignal,
): Promise<RecognisedPage> {
  const facts = await derivatives.facts(source, { signal });
  const page = facts.pages[number - 1];
  if (!page) throw undecodable(`it has no page ${number}`);
  const variant = `ocr-${number}-${digestOf([engine.name, engine.version, ...engine.languages].join(' '), 'sha1')}.tsv`;
  const recipe = derivatives.recipe(source, variant, (file, target, unwanted) =>
    derivatives.media.recognise(file, facts, page, engine, target, unwanted),
  );
  const tsv = await withSecondTry(() =>
    derivatives.use({ ...recipe, mayBeEmpty: true }, ({ file }) => readFile(file, 'utf8'), { signal }),
  );
  return { number, width: page.width, height: page.height, tsv };
}
