import { basename, dirname, join, relative } from 'node:path';
import { isPid } from '@scrinium/model';
import { quickFs, streamOf } from '@scrinium/ocfl';
import { readFoxml } from './foxml-object.js';
import { filesUnder } from '../source/folders.js';
import {
  FEDORA_POLICIES_NOTE,
  type Source,
  type SourceItem,
  type SourceOptions,
  unusable,
} from '../source/source.js';
import { TemporaryMap, TemporarySet } from '../source/temporary-map.js';

const HEAD_BYTES = 16_384;

/** Akubra names a file for its URI. The legacy store writes `_` for a PID's colon, and `+` between the parts. */
function contentKeyOf(name: string): string | undefined {
  if (!/^info%3Afedora%2F/i.test(name))
    return /^[A-Za-z0-9.-]+_[^+]+\+[^+]+\+.+$/.test(name) ? name.replace('_', ':') : undefined;
  try {
    const [, ...parts] = decodeURIComponent(name).split('/');
    return parts.length === 3
      ? parts.map((part, at) => (at > 0 ? decodeURIComponent(part) : part)).join('+')
      : undefined;
  } catch {
    return undefined;
  }
}

async function headOf(file: string): Promise<string> {
  const fd = await quickFs.open(file, 'r');
  const head = Buffer.allocUnsafe(HEAD_BYTES);
  const length = await quickFs.fill(fd, head, 0).finally(() => quickFs.close(fd));
  return head.toString('latin1', 0, length).replaceAll('\0', '');
}

/** Whether a file without FOXML should have had some. It is then a damaged object, and must be reported. */
function isDamagedObject(name: string, head: string): boolean {
  if (/^info%3Afedora|^[A-Za-z0-9.-]+(_|:|%3A)[\w~%-]+(\.xml)?$/i.test(name)) return true;
  // A failed export leaves nothing, or a server's error page. Other XML with a namespace is a loose datastream.
  const isDatastream = /\sxmlns[:=]/.test(head) && !/<html[\s>]/i.test(head);
  return /\.xml$/i.test(name) && !isDatastream;
}

/** FOXML files, with the files of managed content that lie anywhere among them. Undefined if there is no FOXML. */
export async function fedora3Source(
  path: string,
  isFolder: boolean,
  { ignoreMissing }: SourceOptions,
): Promise<Omit<Source, 'place'> | undefined> {
  const objects = new TemporarySet();
  const others = new TemporarySet();
  const contents = new TemporaryMap<string>();
  const unused = new TemporarySet();
  let hasFoxml = false;
  let isAkubra = false;
  for await (const file of isFolder ? filesUnder(path) : [path]) {
    const name = basename(file);
    const key = contentKeyOf(name);
    const head = key === undefined ? await headOf(file).catch(() => undefined) : '';
    // One that cannot be opened may be an object, and fails as one.
    const isFoxml = head === undefined || /<(\w+:)?digitalObject\s/.test(head);
    hasFoxml ||= isFoxml;
    const isObject = isFoxml || isDamagedObject(name, head);
    if (key !== undefined) {
      contents.set(key, file);
      unused.add(file);
    } else if (isObject) {
      objects.add(file);
      isAkubra ||= /^info%3A/i.test(name);
    } else others.add(file);
  }
  if (!hasFoxml) return undefined;

  const nameOf = (file: string) => relative(isFolder ? path : dirname(path), file);
  const openContent = (reference: string, key: string) => {
    const file = contents.get(reference) ?? contents.get(key);
    if (file === undefined) {
      const hint = /^https?:/.test(reference)
        ? ' Nothing is fetched: export with context=archive, or import the store.'
        : '';
      throw unusable(`Its managed content ${reference} is not in the source.${hint}`);
    }
    unused.delete(file);
    return streamOf(file);
  };
  const itemOf = (file: string): SourceItem => ({
    name: nameOf(file),
    async read(keep) {
      const object = await readFoxml(streamOf(file), {
        keep,
        interprets: true,
        open: openContent,
        isMissing: (reference, key) =>
          ignoreMissing === true && !contents.has(reference) && !contents.has(key),
      });
      for (const { id, fedora } of object.versions.flatMap(({ datastreams }) => datastreams))
        unused.delete(contents.get(`${object.id}+${id}+${fedora?.versionId ?? ''}`) ?? '');
      return { ...object, id: isPid(object.id) ? object.id : `file:${encodeURI(nameOf(file))}` };
    },
  });
  return {
    kind: isAkubra ? 'Fedora 3 Akubra store' : contents.size > 0 ? 'Fedora 3 legacy store' : 'FOXML export',
    *items() {
      for (const file of objects) yield itemOf(file);
    },
    itemNamed: (name) => itemOf(join(isFolder ? path : dirname(path), name)),
    notes: () => [
      FEDORA_POLICIES_NOTE,
      ...(unused.size > 0 ? [`These datastream files belong to no object: ${unused.listed(nameOf)}.`] : []),
      ...(others.size > 0
        ? [`These files are no FOXML, and were passed over: ${others.listed(nameOf)}.`]
        : []),
    ],
  };
}
