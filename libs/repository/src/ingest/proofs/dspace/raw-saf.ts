import { buffer } from 'node:stream/consumers';
import type { ListedFile, Package } from '@scrinium/exchange';
import { checkMetadataSize, decodeText, parseXml } from '@scrinium/metadata';
import { comparablePath, lastStepOf } from '@scrinium/model';
import type { ExpectedValue, Permission } from '../expectation.js';
import { no, strictest, YES } from '../permissions.js';
import { permissionInFields, textsOf, valuesIn } from './field-values.js';
import { handleIn, type RawFile, type RawPackage, XML_LIMITS } from './raw-package.js';

const RECORD = /^(dublin_core\.xml|metadata_([^/]+)\.xml|contents|handle|collections|relationships)$/;
/** Where a line that was typed without tabs begins an option. */
const BEFORE_OPTION = /[\s,;](?=(?:bundle|permissions|description|primary|embargo\w*|iiif-\w+)\s*:)/i;

/** One line of `contents`. */
interface Line {
  path: string;
  isRegistered: boolean;
  options: [string, string][];
}

function lineOf(text: string): Line {
  const cells = text.split(text.includes('\t') ? /\t|\s(?=permissions\s*:)/i : BEFORE_OPTION);
  const [first = '', ...rest] = cells.flatMap((cell) => cell.trim() || []);
  const registered = /^-r\s.*?-f\s+(.+?)( -s \d+)?$/.exec(first)?.[1];
  const options = rest.map((cell): [string, string] => {
    const [key = '', value = ''] = cell.split(/:(.*)/s);
    return [key.trim().toLowerCase(), value.trim()];
  });
  return { path: registered ?? first, isRegistered: registered !== undefined, options };
}

/** Permissions in `contents` take the place of all others. */
function permissionIn({ options }: Line): Permission {
  const stated = options.flatMap(([key, value]) => (key === 'permissions' ? value : []));
  const isOpen = stated.length === 0 || stated.some((one) => /^-r\W*Anonymous\W*$/.test(one));
  return isOpen ? YES : no(`its permissions are ${stated.join(', ')}`);
}

function bytesOf(file: ListedFile, name: string): Promise<Buffer> {
  checkMetadataSize(file.size, name, XML_LIMITS);
  return buffer(file.chunks());
}

async function linesIn(file: ListedFile | undefined, name: string): Promise<string[]> {
  const text = file ? decodeText(await bytesOf(file, name), name, 'invalid-source') : '';
  return text.split(/\r|\n/).flatMap((line) => line.trim() || []);
}

const spelling = (path: string): string =>
  comparablePath(path.replaceAll('\\', '/').replace(/^(\.\/)+/, '')).replace(/\s/g, ' ');

/** One item in Simple Archive Format. */
export async function rawSaf(item: Package): Promise<RawPackage> {
  const paths = new Set<string>();
  for await (const path of item.paths()) paths.add(path);
  const bySpelling = new Map([...paths].map((path) => [spelling(path), path]));
  const onDisk = ({ path }: Line) => (paths.has(path) ? path : bySpelling.get(spelling(path)));
  const linesOf = async (name: string) => linesIn(await item.find(name), name);
  const lines = (await linesOf('contents')).map(lineOf);
  const listed = new Set(lines.map(onDisk));

  const records = new Map<string, ListedFile>();
  let values: ExpectedValue[] = [];
  for (const name of [...paths].sort()) {
    const [, isRecord, schema] = RECORD.exec(name) ?? [];
    const file = isRecord && !(schema && listed.has(name)) ? await item.find(name) : undefined;
    if (file) records.set(name, file);
    if (!file || !name.endsWith('.xml')) continue;
    const { attributes, children } = parseXml(await bytesOf(file, name), name, XML_LIMITS);
    values = values.concat(valuesIn(children, attributes.get('schema')?.trim() || (schema ?? 'dc')));
  }

  const lastStep = textsOf(values, 'dc.description.provenance').findLast((note) =>
    /^Item (withdrawn|reinstated) by/.test(note),
  );
  const isWithdrawn = lastStep?.startsWith('Item withdrawn') === true;
  const see = isWithdrawn ? no('it is withdrawn') : YES;
  const byFields = permissionInFields(values);
  const files: RawFile[] = [];
  for (const line of lines) {
    const options = new Map(line.options);
    const name = line.isRegistered ? lastStepOf(line.path) : line.path;
    const path = onDisk(line);
    files.push({
      name,
      bundle: options.get('bundle') || (name === 'license.txt' ? 'LICENSE' : 'ORIGINAL'),
      description: options.get('description'),
      file: path === undefined ? undefined : await item.find(path),
      read: strictest(see, permissionIn(line), byFields),
    });
  }
  const parents = (await linesOf('collections')).map((line) => {
    const handle = handleIn(line);
    return handle ? `hdl:${handle}` : `urn:uuid:${line.toLowerCase()}`;
  });
  const handle = handleIn((await linesOf('handle'))[0]);
  return {
    type: 'ITEM',
    handle,
    parents,
    children: [],
    groups: [],
    values,
    files,
    records,
    isWithdrawn,
    see,
    hasPolicies: false,
  };
}
