import type { DigitalObject } from '../api/client';
import { listText } from '../language/formats';
import { t, tIfKnown } from '../language/messages';

/** The description is read from the first of these that is Active. */
const RECORD_IDS = ['JSON-LD', 'UWMETADATA', 'MODS', 'DC'];
/** These are made from the original by people, so they do not change with it. */
const STAND_INS = ['WEBVERSION', 'THUMBNAIL', 'FULLTEXT'];

export const isCaptions = (id: string): boolean => /^CAPTIONS(\.\d+)?$/.test(id);

export const purposeOf = (id: string): string =>
  tIfKnown(`datastream.${isCaptions(id) ? 'CAPTIONS' : id}`) ?? id;

/** The id for a recording's next captions. */
export function freeCaptionsId(object: DigitalObject, number = 1): string {
  const id = number === 1 ? 'CAPTIONS' : `CAPTIONS.${number}`;
  return object.datastreams.some((one) => one.id === id) ? freeCaptionsId(object, number + 1) : id;
}

const activeIn = ({ datastreams }: DigitalObject, ids: string[]): string[] =>
  ids.filter((id) => datastreams.some((one) => one.id === id && one.state === 'Active'));

export const describedBy = (object: DigitalObject): string | undefined => activeIn(object, RECORD_IDS)[0];

/** What else follows, or does not, when a datastream gets other content. */
export function effectsOfWriting(object: DigitalObject, id: string): string[] {
  const isRecognised = object.datastreams.some(({ recognised }) => recognised);
  const shown = activeIn(object, ['WEBVERSION'])[0] ?? 'OCTETS';
  const losesText = isRecognised && (id === shown || id === 'FULLTEXT');
  return [...(losesText ? [t('ocr.goes')] : []), ...effectsOnView(object, id, isRecognised)];
}

function effectsOnView(object: DigitalObject, id: string, isRecognised: boolean): string[] {
  const standIns = id === 'OCTETS' ? activeIn(object, isRecognised ? STAND_INS : [...STAND_INS, 'OCR']) : [];
  if (standIns.length > 0) return [t('files.stand-ins', { names: listText(standIns.map(purposeOf)) })];
  if (id === 'WEBVERSION') return [t('files.web-version')];
  if (!RECORD_IDS.includes(id)) return [];
  const source = describedBy(object);
  return source !== undefined && RECORD_IDS.indexOf(source) < RECORD_IDS.indexOf(id)
    ? [t('files.description-stays', { source })]
    : [t('files.description-changes')];
}
