import { addTextOf, filesOf, mainFileOf, OOXML, relationsOf } from './ooxml.js';
import { type Markup, paragraphsOf } from './paragraphs.js';
import type { Sections } from './sections.js';
import { elementsIn, readXml } from './xml.js';
import type { Zip } from './zip.js';

const SLIDE: Markup = {
  ...OOXML,
  marksHeading: ({ name, attributes: { type } }) =>
    name === 'ph' && (type === 'title' || type === 'ctrTitle'),
};

/** A section for each slide, in the order in which they are shown, with its speaker notes and comments. */
export async function readPptx(zip: Zip, sections: Sections): Promise<void> {
  const main = await mainFileOf(zip);
  const files = new Map((await relationsOf(zip, main)).map(({ id, file }) => [id, file]));
  // The list of a presentation's own sections names the slides again, by ids that are no relations.
  const slides = (await elementsIn(zip, main, 'sldId')).flatMap(
    ({ attributes: { id = '' } }) => files.get(id) ?? [],
  );
  for (const [index, file] of slides.entries()) {
    const lines: string[] = [];
    const titles: string[] = [];
    await readXml(
      zip,
      file,
      paragraphsOf(SLIDE, (line, isTitle) => {
        lines.push(line);
        if (isTitle) titles.push(line);
      }),
    );
    sections.begin([index + 1, ...titles.slice(0, 1)].join('. '));
    for (const line of lines) sections.add(line);
    const further = filesOf(await relationsOf(zip, file), 'diagramData', 'chart', 'notesSlide', 'comments');
    await addTextOf(zip, further, sections);
  }
}
