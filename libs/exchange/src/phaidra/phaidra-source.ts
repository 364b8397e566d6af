import { normalizeIdentifier } from '@scrinium/metadata';
import { PREDICATES } from '@scrinium/model';
import {
  type Interpretation,
  type Source,
  sourceIdOf,
  type SourceItem,
  type SourceVersion,
} from '../source/source.js';

/** Adds what objects mean by PHAIDRA's conventions. One that has another system's interpretation keeps that. */
export function withPhaidraMeanings<Given extends Pick<Source, 'items'>>(source: Given): Given {
  const interpreted = (item: SourceItem): SourceItem => ({
    name: item.name,
    async read(keep, fields) {
      const object = await item.read(keep, fields);
      return { ...object, interpretation: object.interpretation ?? interpretationOf(object.latest) };
    },
  });
  return {
    ...source,
    async *items() {
      for await (const item of source.items()) yield interpreted(item);
    },
  };
}

function interpretationOf({ datastreams, relations }: SourceVersion<unknown>): Interpretation | undefined {
  const has = (id: string) => datastreams.some((one) => one.id === id && one.state !== 'Deleted');
  const stated = (predicate: string) =>
    relations.filter((one) => one.predicate === predicate).map(({ object }) => object);
  // OCRTEXT gives no boxes, so it adds nothing to the FULLTEXT that was made of it.
  const ocr = ['ALTO', ...(has('FULLTEXT') ? [] : ['OCRTEXT'])].find(has);
  const captions = [...new Set(stated(PREDICATES.hasTrack).map(sourceIdOf))];
  const handles = stated(PREDICATES.identifier)
    .map((value) => normalizeIdentifier({ scheme: undefined, value }))
    .flatMap(({ scheme, value }) => (scheme === 'hdl' ? value : []));
  if (!ocr && !has('OCRTEXT') && captions.length + handles.length === 0) return undefined;
  return { aliases: ocr ? { OCR: ocr } : undefined, understood: ['OCRTEXT'], captions, handles };
}
