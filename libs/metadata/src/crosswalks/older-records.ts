import type { MetadataLimits } from '../decode.js';
import { type DescriptiveRecord, readRecord } from '../record.js';
import { parseXml } from '../xml.js';
import { recordFromDc } from './from-dc.js';
import { recordFromMods } from './from-mods.js';
import { recordFromUwmetadata } from './from-uwmetadata.js';
import { unreadElements } from './unread-elements.js';

const CROSSWALKS = new Map(
  Object.entries({ UWMETADATA: recordFromUwmetadata, MODS: recordFromMods, DC: recordFromDc }),
);

/** The datastreams that can describe an object, in order of precedence. */
export const RECORD_IDS = ['JSON-LD', ...CROSSWALKS.keys()];

/** Reads any of the descriptive datastreams as a record in PHAIDRA's JSON-LD profile. */
export function recordIn(id: string, bytes: Buffer, limits: MetadataLimits): DescriptiveRecord {
  const crosswalk = CROSSWALKS.get(id);
  return crosswalk ? crosswalk(parseXml(bytes, id, limits)) : readRecord(bytes, limits).record;
}

/** The elements of an XML record that reach no field here, as in `MODS recordInfo/recordOrigin`. */
export function unknownFieldsIn(id: string, bytes: Buffer, limits: MetadataLimits): string[] {
  const crosswalk = CROSSWALKS.get(id);
  return crosswalk
    ? unreadElements(parseXml(bytes, id, limits), crosswalk).map((path) => `${id} ${path}`)
    : [];
}
