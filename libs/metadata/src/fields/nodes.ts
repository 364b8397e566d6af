// Where a record holds a field's values, and the literals that they are made of.
import { type Field, isRecord } from '@scrinium/model';

export type JsonObject = Record<string, unknown>;

/** One item of a list in a record. `holder` is the record, or for a key such as `a/b` a node under `a`. */
export interface Entry {
  holder: JsonObject;
  key: string;
  /** The record's key that the holder stands under, if the holder is not the record. */
  holderKey?: string | undefined;
  index: number;
  node: unknown;
}

/** A node has properties; all else is a literal, bare or as `{ "@value": … }`. */
export const isNode = (value: unknown): value is JsonObject =>
  isRecord(value) && !('@value' in value) && !(value instanceof Number);

export function listAt(holder: unknown, key: string): unknown[] {
  const value = isNode(holder) ? holder[key] : undefined;
  if (value === undefined || value === null) return [];
  return Array.isArray(value) ? value : [value];
}

export function setList(holder: JsonObject, key: string, list: unknown[]): void {
  if (list.length > 0) holder[key] = list;
  else Reflect.deleteProperty(holder, key);
}

export function literalText(literal: unknown): string | undefined {
  const value = isRecord(literal) && '@value' in literal ? literal['@value'] : literal;
  const isText = typeof value === 'string' || typeof value === 'number' || value instanceof Number;
  return (isText && String(value).trim()) || undefined;
}

export function literalLanguage(literal: unknown): string | undefined {
  const language = isRecord(literal) ? literal['@language'] : undefined;
  return typeof language === 'string' && language ? language : undefined;
}

export const literalsAt = (node: unknown, key: string): unknown[] => listAt(node, key).filter(literalText);
export const textAt = (node: unknown, key: string): string | undefined =>
  literalText(literalsAt(node, key)[0]);

const LABEL_KEYS = ['bf:mainTitle', 'skos:prefLabel', 'rdfs:label'];

export const labelKeyOf = (node: unknown): string | undefined =>
  LABEL_KEYS.find((key) => literalsAt(node, key).length > 0);

/** A value's text in each of its languages. A literal is its own label. */
export function labelsOf(node: unknown): unknown[] {
  return isNode(node) ? literalsAt(node, labelKeyOf(node) ?? '') : [node].filter(literalText);
}

/** The uploader is a fact about the deposit, and no part of the description. */
const roleKeysOf = (record: JsonObject): string[] =>
  Object.keys(record).filter((key) => key.startsWith('role:') && key !== 'role:uploader');

/** All that stands under a field's keys, whether or not it can be read as a value. */
export function entriesOf(record: JsonObject, field: Field): Entry[] {
  const entries: Entry[] = [];
  const collect = (holder: JsonObject, key: string, holderKey?: string) =>
    listAt(holder, key).forEach((node, index) => entries.push({ holder, key, holderKey, index, node }));
  for (const path of field.keys) {
    const slash = path.indexOf('/');
    if (path === 'role:*') for (const key of roleKeysOf(record)) collect(record, key);
    else if (slash === -1) collect(record, path);
    else
      for (const holder of listAt(record, path.slice(0, slash)).filter(isNode))
        collect(holder, path.slice(slash + 1), path.slice(0, slash));
  }
  return entries;
}
