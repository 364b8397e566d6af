import { isRecord, ScriniumError } from '@scrinium/model';
import type { MetadataLimits } from './decode.js';
import { jsonPart, parseJson } from './json.js';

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

export function recordWithTitle(title: string): DescriptiveRecord {
  return {
    'dce:title': [{ '@type': 'bf:Title', 'bf:mainTitle': [{ '@value': title }] }],
  };
}

export function serializeRecord(record: DescriptiveRecord): Buffer {
  return Buffer.from(`${JSON.stringify(record, null, 2)}\n`);
}

export function titleOf(record: DescriptiveRecord): string | undefined {
  return listOf(record['dce:title'])
    .flatMap((title) => listOf(isRecord(title) ? (title['bf:mainTitle'] ?? title) : title))
    .map((text) => (isRecord(text) ? text['@value'] : text))
    .find((text): text is string => typeof text === 'string' && text.trim() !== '');
}

function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [value];
}
