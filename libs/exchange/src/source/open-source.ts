import { existsSync } from 'node:fs';
import { realpath, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { ignoreMissing } from '@scrinium/model';
import { dspaceSource } from '../dspace/dspace-source.js';
import { fedora3Source } from '../fedora/fedora3-source.js';
import { fedora6Source, findOcflRoot } from '../fedora/ocfl-source.js';
import { withPhaidraMeanings } from '../phaidra/phaidra-source.js';
import { type Source, type SourceOptions, unusable } from './source.js';

/** Tells what kind of source is at a path. Nothing there is ever written. */
export async function openSource(path: string, options: SourceOptions = {}): Promise<Source> {
  const facts = await ignoreMissing(stat(path));
  if (!facts) throw unusable(`There is nothing at ${path}.`);
  const root = facts.isDirectory() ? await findOcflRoot(path) : undefined;
  if (root && existsSync(join(root, 'scrinium-repository.json')))
    throw unusable(
      `${path} is a Scrinium archive. Move its objects as archival packages, with "scrinium export".`,
    );
  // An item of DSpace can hold any file, FOXML too, so it is looked for first.
  const dspace = root ? undefined : await dspaceSource(path, facts.isDirectory(), options);
  if (dspace) return dspace;
  const source = root ? fedora6Source(root) : await fedora3Source(path, facts.isDirectory(), options);
  if (source)
    return {
      ...withPhaidraMeanings(source),
      place: await realpath(root ?? (facts.isDirectory() ? path : dirname(path))),
    };
  const hint = /\.(zip|tar|gz|tgz)$/i.test(path)
    ? 'Unpack it first.'
    : 'For plain files or a sheet, use "scrinium ingest".';
  throw unusable(
    `${path} holds no FOXML, and is no Fedora store, no OCFL root and no DSpace export. ${hint}`,
  );
}
