import { addTextOf, filesOf, mainFileOf, OOXML, relationsOf } from './ooxml.js';
import { type Markup, paragraphsOf } from './paragraphs.js';
import type { Sections } from './sections.js';
import { elementsIn, readXml } from './xml.js';
import type { Zip } from './zip.js';

/** A section for each heading of the first two levels; then the notes; then the headers and footers. */
export async function readDocx(zip: Zip, sections: Sections): Promise<void> {
  const main = await mainFileOf(zip);
  const relations = await relationsOf(zip, main);
  const headings = await headingStylesIn(zip, filesOf(relations, 'styles')[0] ?? '');
  const markup: Markup = {
    ...OOXML,
    marksHeading: ({ name, attributes: { val = '' } }) => name === 'pStyle' && headings.has(val),
  };
  await readXml(
    zip,
    main,
    paragraphsOf(markup, (line, isHeading) => {
      if (isHeading) sections.begin(line);
      sections.add(line);
    }),
  );
  sections.begin();
  await addTextOf(
    zip,
    filesOf(relations, 'diagramData', 'chart', 'footnotes', 'endnotes', 'comments'),
    sections,
  );
  // Each section of a document can repeat the same header.
  const margins = new Set<string>();
  await addTextOf(zip, filesOf(relations, 'header', 'footer'), { add: (line) => margins.add(line) });
  for (const line of margins) sections.add(line);
}

/** A style's id is in the author's language, and its name in English. */
async function headingStylesIn(zip: Zip, file: string): Promise<Set<string>> {
  const ids = new Set<string>();
  let id = '';
  for (const { name, attributes } of await elementsIn(zip, file, 'style', 'name')) {
    if (name === 'style') id = attributes.styleId ?? '';
    else if (/^heading [12]$/i.test(attributes.val ?? '')) ids.add(id);
  }
  return ids;
}
