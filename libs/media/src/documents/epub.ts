import { undecodable } from '../undecodable.js';
import { decodeMarkup, textOfHtml } from './html.js';
import type { Sections } from './sections.js';
import { elementsIn } from './xml.js';
import { resolveLink, type Zip } from './zip.js';

/** The file that describes the book and lists its chapters. */
export async function packageFileOf(zip: Zip): Promise<string> {
  const [root] = await elementsIn(zip, 'META-INF/container.xml', 'rootfile');
  const file = root?.attributes['full-path'];
  if (!file || !zip.has(file)) throw undecodable('it lacks the list of its chapters');
  return file;
}

/** A section for each file of the spine, in reading order. */
export async function readEpub(zip: Zip, sections: Sections): Promise<void> {
  const packageFile = await packageFileOf(zip);
  const listed = await elementsIn(zip, packageFile, 'item', 'itemref');
  const files = new Map(
    listed
      .filter(({ attributes }) => /html|svg/.test(attributes['media-type'] ?? ''))
      .map(({ attributes: { id, href = '' } }) => [id, resolveLink(packageFile, href)]),
  );
  const chapters = new Set(listed.flatMap(({ attributes: { idref = '' } }) => files.get(idref) ?? []));
  // Fonts are often listed here too, in a book that anyone can read.
  const locked = await elementsIn(zip, 'META-INF/encryption.xml', 'CipherReference');
  if (locked.some(({ attributes: { URI = '' } }) => chapters.has(resolveLink('', URI))))
    throw undecodable('it is encrypted');
  for (const file of chapters) {
    if (!zip.has(file)) continue;
    const { title, heading, lines } = textOfHtml(decodeMarkup(await zip.read(file)));
    if (lines.length > 0) sections.begin(heading || title);
    for (const line of lines) sections.add(line);
  }
}
