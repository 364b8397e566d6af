// What Word's, PowerPoint's and Excel's files share.
import { posix } from 'node:path';
import { undecodable } from '../undecodable.js';
import { type Markup, paragraphsOf } from './paragraphs.js';
import type { Sections } from './sections.js';
import { elementsIn, readXml } from './xml.js';
import { resolveLink, type Zip } from './zip.js';

/** A second copy for older programs, deleted and moved text, readings of characters, and the places of tab stops. */
const SKIPPED = new Set(['Fallback', 'del', 'moveFrom', 'rt', 'rPh', 'tabs', 'tabLst']);

export const OOXML: Markup = {
  // A comment in a sheet or on a slide is a `text`.
  blocks: new Map([
    ['p', 'paragraph'],
    ['text', 'paragraph'],
    ['tr', 'row'],
    ['tc', 'cell'],
  ]),
  characters: new Map([
    ['tab', '\t'],
    ['ptab', '\t'],
    ['br', '\n'],
    ['cr', '\n'],
    ['noBreakHyphen', '-'],
  ]),
  skips: ({ name, attributes }) => SKIPPED.has(name) || (name === 'fld' && attributes.type === 'slidenum'),
  textOf: (text, { name }) => (name === 't' || name === 'text' ? text : ''),
};

export interface Relation {
  id: string;
  /** The last word of its URI. */
  type: string;
  file: string;
}

/** Only those to files that the package has. */
export async function relationsOf(zip: Zip, file: string): Promise<Relation[]> {
  const list = posix.join(posix.dirname(file), '_rels', `${posix.basename(file)}.rels`);
  return (await elementsIn(zip, list, 'Relationship'))
    .filter(({ attributes }) => attributes.TargetMode !== 'External')
    .map(({ attributes: { Id = '', Type = '', Target = '' } }) => ({
      id: Id,
      type: posix.basename(Type),
      file: resolveLink(file, Target),
    }))
    .filter((relation) => zip.has(relation.file));
}

export function filesOf(relations: Relation[], ...types: string[]): string[] {
  return types.flatMap((wanted) => relations.filter(({ type }) => type === wanted).map(({ file }) => file));
}

export async function mainFileOf(zip: Zip): Promise<string> {
  const [file] = filesOf(await relationsOf(zip, ''), 'officeDocument');
  if (!file) throw undecodable('it names no main part');
  return file;
}

export async function addTextOf(zip: Zip, files: string[], sections: Pick<Sections, 'add'>): Promise<void> {
  for (const file of new Set(files))
    await readXml(
      zip,
      file,
      paragraphsOf(OOXML, (line) => sections.add(line)),
    );
}
