import { isRecord, ScriniumError } from '@scrinium/model';
import type { MetadataLimits } from './decode.js';
import { jsonPart, jsonParts } from './exact-json.js';
import { parseJson } from './json.js';
import { titlesOf } from './record-values.js';

/** The descriptive record, in PHAIDRA's JSON-LD profile. Keys that we do not know are kept. */
export type DescriptiveRecord = Record<string, unknown>;

/** Takes a record, bare or as PHAIDRA's clients wrap it: `{"metadata": {"json-ld": …}}`. `bytes` is the bare record. */
export function readRecord(
  bytes: Buffer,
  limits: MetadataLimits,
): { record: DescriptiveRecord; bytes: Buffer } {
  const json = parseJson(bytes, 'JSON-LD', limits);
  if (!isRecord(json))
    throw new ScriniumError('invalid-datastream', 'The JSON-LD record must be a JSON object.');
  const wrapper = isRecord(json.metadata) ? json.metadata : json;
  const key = Object.keys(wrapper).find((name) => name.toLowerCase() === 'json-ld');
  if (key === undefined) return { record: json, bytes };
  // The other keys can be rights or private notes, which must be neither dropped nor made public.
  const others = [...Object.keys(wrapper), ...Object.keys(json)].filter(
    (name) => ![key, 'metadata'].includes(name),
  );
  if (others.length > 0) {
    const message = `The record is wrapped together with ${others.join(', ')}. Send the "${key}" part alone.`;
    throw new ScriniumError('invalid-datastream', message);
  }
  return readRecord(jsonPart(bytes, wrapper === json ? [key] : ['metadata', key]) ?? Buffer.alloc(0), limits);
}

/** PHAIDRA's form for a Container with its members: `{"container": …, "member_a": …}`. Undefined for a plain record. */
export function splitCompoundRecord(
  given: Buffer,
  limits: MetadataLimits,
): { container: Buffer; members: Map<string, Buffer> } | undefined {
  const { record, bytes } = readRecord(given, limits);
  const isCompound =
    isRecord(record.container) &&
    Object.entries(record).every(([key, value]) => isRecord(value) && !/[:@]/.test(key));
  const members = isCompound ? jsonParts(bytes) : undefined;
  const container = members?.get('container');
  members?.delete('container');
  return members && container && { container, members };
}

export function recordWithTitle(title: string): DescriptiveRecord {
  return {
    'dce:title': [{ '@type': 'bf:Title', 'bf:mainTitle': [{ '@value': title }] }],
  };
}

export function serializeRecord(record: DescriptiveRecord): Buffer {
  return Buffer.from(`${JSON.stringify(record, null, 2)}\n`);
}

export function titleOf(record: DescriptiveRecord): string | undefined {
  return titlesOf(record)[0]?.main.value;
}
