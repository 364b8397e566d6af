import { createReadStream } from 'node:fs';
import { open, readdir, stat } from 'node:fs/promises';
import { basename, dirname, join, relative } from 'node:path';
import { isPid, listed } from '@scrinium/model';
import { readFoxml } from './foxml-object.js';
import { type Source, type SourceItem, unusable } from './source.js';

const CHUNK = 256 * 1024;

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

async function* filesUnder(path: string): AsyncGenerator<string> {
  const entries = await readdir(path, { withFileTypes: true });
  for (const entry of entries
    .filter(({ name }) => !name.startsWith('.'))
    .sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const inner = join(path, entry.name);
    // A store is often spread over volumes by links.
    if ((entry.isSymbolicLink() ? await stat(inner).catch(() => entry) : entry).isDirectory())
      yield* filesUnder(inner);
    else yield inner;
  }
}

async function mentionsFoxml(file: string): Promise<boolean> {
  const handle = await open(file);
  const { buffer, bytesRead } = await handle
    .read(Buffer.alloc(16_384), 0, 16_384, 0)
    .finally(() => handle.close());
  return /<(\w+:)?digitalObject\s/.test(buffer.toString('latin1', 0, bytesRead).replaceAll('\0', ''));
}

/** FOXML files, with the files of managed content that lie anywhere among them. Undefined if there is no FOXML. */
export async function fedora3Source(
  path: string,
  isFolder: boolean,
): Promise<Omit<Source, 'place'> | undefined> {
  const objects: string[] = [];
  const others: string[] = [];
  const contents = new Map<string, string>();
  let hasFoxml = false;
  for await (const file of isFolder ? filesUnder(path) : [path]) {
    const name = basename(file);
    const key = contentKeyOf(name);
    const isFoxml: boolean = key === undefined && (await mentionsFoxml(file).catch(() => true));
    hasFoxml ||= isFoxml;
    if (key !== undefined) contents.set(key, file);
    // A file that is named like an object but holds no FOXML is a damaged object, and must be reported.
    else
      (isFoxml || /^info%3Afedora|\.xml$|^[A-Za-z0-9.-]+_[\w~%-]+$/i.test(name) ? objects : others).push(
        file,
      );
  }
  if (!hasFoxml) return undefined;

  const nameOf = (file: string) => relative(isFolder ? path : dirname(path), file);
  const unused = new Set(contents.values());
  const openContent = (reference: string, key: string) => {
    const file = contents.get(reference) ?? contents.get(key);
    if (file === undefined) {
      const hint = /^https?:/.test(reference)
        ? ' Nothing is fetched: export with context=archive, or import the store.'
        : '';
      throw unusable(`Its managed content ${reference} is not in the source.${hint}`);
    }
    unused.delete(file);
    return createReadStream(file, { highWaterMark: CHUNK });
  };
  const itemOf = (file: string): SourceItem => ({
    name: nameOf(file),
    async read(keep) {
      const object = await readFoxml(createReadStream(file, { highWaterMark: CHUNK }), {
        keep,
        open: openContent,
      });
      for (const { id, fedora } of object.versions.flatMap(({ datastreams }) => datastreams))
        unused.delete(contents.get(`${object.id}+${id}+${fedora?.versionId ?? ''}`) ?? '');
      return { ...object, id: isPid(object.id) ? object.id : `file:${encodeURI(nameOf(file))}` };
    },
  });
  const isAkubra = objects.some((file) => /^info%3A/i.test(basename(file)));
  return {
    kind: isAkubra ? 'Fedora 3 Akubra store' : contents.size > 0 ? 'Fedora 3 legacy store' : 'FOXML export',
    items: objects.map(itemOf),
    notes: () => [
      ...(unused.size > 0
        ? [`These datastream files belong to no object: ${listed([...unused].map(nameOf))}.`]
        : []),
      ...(others.length > 0
        ? [`These files are no FOXML, and were passed over: ${listed(others.map(nameOf))}.`]
        : []),
    ],
  };
}
