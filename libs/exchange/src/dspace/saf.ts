// Reads one item of DSpace's Simple Archive Format.
import { decodeText, elementText, parseXml } from '@scrinium/metadata';
import { comparablePath, groupBy, listed, quoted } from '@scrinium/model';
import { leavesBag } from '../archive/unpack.js';
import { unusable } from '../source/source.js';
import {
  type Bitstream,
  bytesOf,
  checkFileCount,
  type DspaceObject,
  fieldName,
  handleIn,
  idOfHandle,
  RECORD_LIMITS,
  type Value,
} from './dspace-object.js';
import { type ListedFile, withoutEmptySteps } from './listings.js';
import { type Package, SAF_RECORD } from './packages.js';
import { readContentsLine } from './saf-contents.js';

const LISTS = ['contents', 'handle', 'collections', 'relationships'];
const SCHEMA_RECORD = /^metadata_([^/]+)\.xml$/;
const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

const ATTRIBUTES = [
  'element',
  'qualifier',
  'language',
  'lang',
  'authority',
  'confidence',
  'place',
  'schema',
  'mdschema',
];

/** A name that was typed on one system can be spelt otherwise on the disk of another. */
const looseName = (path: string): string =>
  comparablePath(withoutEmptySteps(path.replaceAll('\\', '/'))).replace(/\s/g, ' ');

function valuesInRecord(bytes: Buffer, name: string): Value[] {
  const root = parseXml(bytes, name, RECORD_LIMITS);
  if (root.name !== 'dublin_core')
    throw unusable(`The root of ${name} must be <dublin_core>, not <${root.name}>.`);
  const schema = root.attributes.get('schema')?.trim() || (SCHEMA_RECORD.exec(name)?.[1] ?? 'dc');
  return root.children.map((child) => {
    const { attributes, children } = child;
    const element = attributes.get('element')?.trim();
    if (child.name !== 'dcvalue' || !element)
      throw unusable(`${name} has a <${child.name}> where only <dcvalue element="…"> can stand.`);
    if (children[0])
      throw unusable(
        `${name} has <${children[0].name}> inside a value of ${element}. Write its "<" as "&lt;".`,
      );
    const qualifier = attributes.get('qualifier')?.replace(/^\s*none\s*$/i, '');
    // With a mistyped "qualifier", a provenance note would pass for a public description.
    const strange = [...attributes.keys()].filter((key) => !ATTRIBUTES.includes(key));
    return {
      field: [fieldName(schema, element, qualifier), ...strange.map((key) => `[${key}]`)].join(''),
      text: elementText(child),
      language: attributes.get('language') ?? attributes.get('lang'),
      authority: attributes.get('authority'),
    };
  });
}

async function linesOf(records: Map<string, ListedFile>, name: string): Promise<string[]> {
  const file = records.get(name);
  const text = file ? decodeText(await bytesOf(file, name), `Its file ${name}`, 'invalid-source') : '';
  return text.split(/[\r\n]+/).flatMap((line) => line.trim() || []);
}

function collectionId(line: string): string {
  const handle = handleIn(line);
  if (handle) return idOfHandle(handle);
  if (UUID.test(line)) return `urn:uuid:${line.toLowerCase()}`;
  throw unusable(`Its file collections names ${quoted(line)}, which is no handle and no UUID.`);
}

/** The format has no mark for a withdrawn item, but DSpace notes each withdrawal and each return. */
function isWithdrawn(values: Value[]): boolean {
  const last = values.findLast(
    ({ field, text }) =>
      field === 'dc.description.provenance' && /^Item (withdrawn|reinstated) by /.test(text),
  );
  return last?.text.startsWith('Item withdrawn') ?? false;
}

export async function readSafItem(item: Package): Promise<DspaceObject> {
  const paths: string[] = [];
  for await (const path of item.paths()) checkFileCount(paths.push(path), item.name);
  paths.sort();
  if (!paths.includes(SAF_RECORD)) throw unusable(`It has no ${SAF_RECORD}.`);

  const records = new Map<string, ListedFile>();
  const keep = async (name: string) => {
    const file = paths.includes(name) ? await item.find(name) : undefined;
    if (file) records.set(name, file);
  };
  for (const name of [SAF_RECORD, ...LISTS]) await keep(name);
  const contents = await linesOf(records, 'contents');
  checkFileCount(contents.length, 'contents');
  const lines = contents.map(readContentsLine);

  const unlisted = new Set(paths);
  const alike = groupBy(paths, looseName);
  const bitstreams: Bitstream[] = [];
  for (const line of lines) {
    const [spelt, ...more] = alike.get(looseName(line.path)) ?? [];
    const isAlike = spelt !== undefined && more.length === 0 && !leavesBag(line.path);
    const path = isAlike ? spelt : line.path;
    unlisted.delete(path);
    const file = line.isRegistered && leavesBag(path) ? undefined : await item.find(path);
    bitstreams.push({ ...line, checksums: [], file });
  }
  for (const name of unlisted) if (SCHEMA_RECORD.test(name)) await keep(name);
  for (const name of records.keys()) unlisted.delete(name);
  if (!records.has('contents') && unlisted.size > 0)
    throw unusable(`It has no file named "contents", which must list its files: ${listed([...unlisted])}.`);

  let values: Value[] = [];
  for (const [name, file] of records)
    if (!LISTS.includes(name)) values = values.concat(valuesInRecord(await bytesOf(file, name), name));
  const [stated] = await linesOf(records, 'handle');
  const handle = handleIn(stated);
  if (stated && !handle) throw unusable(`Its file handle holds ${quoted(stated)}, which is no handle.`);
  const relationships = (await linesOf(records, 'relationships')).map((line) => line.replace(/\s.*/, ''));
  return {
    type: 'ITEM',
    handle,
    parents: (await linesOf(records, 'collections')).map(collectionId),
    values: values.filter(({ text }) => text),
    unknownFields: [...relationships, ...lines.flatMap(({ unknownFields }) => unknownFields)],
    isWithdrawn: isWithdrawn(values),
    bitstreams,
    records,
    warnings:
      unlisted.size > 0
        ? [`These files are not in its contents, and are left out: ${listed([...unlisted])}.`]
        : [],
  };
}
