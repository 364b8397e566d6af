import { isRecord, mapYielding, parseEachWith, parseWith, plainText, ScriniumError } from '@scrinium/model';
import { z } from 'zod';
import type { MetadataLimits } from './decode.js';
import { parseJson } from './json.js';
import { escapeXml, parseXmlYielding } from './xml.js';

const NAMESPACE = 'http://phaidra.org/XML/V1.0/annotations';

/** PHAIDRA writes numbers as text. */
const number = z.union([z.number(), z.string().trim().min(1).transform(Number)]);
const FRACTION_HINT = 'must be a fraction of the picture, from 0 to 1';
const fraction = number.pipe(z.number({ error: FRACTION_HINT }).min(0, FRACTION_HINT).max(1, FRACTION_HINT));

export const annotationInputSchema = z.strictObject({
  id: plainText(128).min(1).optional(),
  x: fraction,
  y: fraction,
  w: fraction,
  h: fraction,
  page: number.pipe(z.int().min(1)).default(1),
  title: plainText(2000).default(''),
  category: plainText(2000).default(''),
  text: plainText(100_000).default(''),
});

/** A note on a box of a picture. */
export type Annotation = Required<z.infer<typeof annotationInputSchema>>;

/** Takes a list, `{ "items": […] }`, or PHAIDRA's map by id. */
export async function annotationsFromJson(json: unknown): Promise<Annotation[]> {
  let list = json;
  if (isRecord(json)) {
    list = Array.isArray(json.items)
      ? json.items
      : await mapYielding(Object.entries(json), ([id, one]) => (isRecord(one) ? { id, ...one } : one));
  }
  const items = parseWith(z.array(z.unknown()), list, 'ANNOTATIONS', 'invalid-datastream');
  const given = await parseEachWith(annotationInputSchema, items, 'ANNOTATIONS', 'invalid-datastream');
  const ids = new Set(given.flatMap(({ id }) => id ?? []));
  if (ids.size < given.filter(({ id }) => id).length) {
    throw new ScriniumError(
      'invalid-datastream',
      'ANNOTATIONS is not valid: two annotations have the same id.',
    );
  }
  let last = 0;
  const newId = (): string => {
    while (ids.has(`n${++last}`));
    return `n${last}`;
  };
  return mapYielding(given, ({ id = newId(), ...rest }) => ({ id, ...rest }));
}

/** The datastream can be PHAIDRA's XML, or JSON. */
export async function readAnnotations(
  bytes: Buffer,
  limits: MetadataLimits,
): Promise<{ annotations: Annotation[]; isJson: boolean }> {
  // It is XML if `<` comes before any bracket. In UTF-16, a byte-order mark and zero bytes can precede that.
  if (!/^[^<{[]*</.test(bytes.toString('latin1', 0, 1024))) {
    return {
      annotations: await annotationsFromJson(parseJson(bytes, 'ANNOTATIONS', limits)),
      isJson: true,
    };
  }
  const root = await parseXmlYielding(bytes, 'ANNOTATIONS', limits);
  if (root.name !== 'annotations') {
    throw new ScriniumError(
      'invalid-datastream',
      `The root of ANNOTATIONS must be <annotations>, not <${root.name}>.`,
    );
  }
  const list = await mapYielding(root.children, ({ attributes, children }) => ({
    id: attributes.get('id'),
    ...Object.fromEntries(children.map(({ name, text }) => [name, text])),
  }));
  return { annotations: await annotationsFromJson(list), isJson: false };
}

export async function writeAnnotationsXml(annotations: Annotation[]): Promise<string> {
  const entries = await mapYielding(annotations, ({ id, page, ...fields }) => {
    // PHAIDRA's annotations have no page, so page 1 is not written.
    const elements = Object.entries({
      ...fields,
      ...(page > 1 && { page }),
    }).map(([name, value]) => `<ph:${name}>${escapeXml(String(value))}</ph:${name}>`);
    return `  <ph:annotation ph:id="${escapeXml(id)}">${elements.join('')}</ph:annotation>\n`;
  });
  return `<ph:annotations xmlns:ph="${NAMESPACE}">\n${entries.join('')}</ph:annotations>\n`;
}
