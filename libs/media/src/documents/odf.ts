import { undecodable } from '../undecodable.js';
import { type Markup, paragraphsOf } from './paragraphs.js';
import type { Sections } from './sections.js';
import { elementsIn, readXml } from './xml.js';
import type { Zip } from './zip.js';

/** Deleted text, a note's number, what a comment says of its author, readings of characters, and pictures. */
const SKIPPED = new Set([
  'tracked-changes',
  'note-citation',
  'creator-initials',
  'date-string',
  'ruby-text',
  'binary-data',
  'page-number',
]);

const ODF: Markup = {
  blocks: new Map([
    ['p', 'paragraph'],
    ['h', 'paragraph'],
    ['table-row', 'row'],
    ['table-cell', 'cell'],
  ]),
  characters: new Map([
    ['s', ' '],
    ['tab', '\t'],
    ['line-break', '\n'],
  ]),
  skips: ({ name, prefix }) => SKIPPED.has(name) || prefix === 'dc' || prefix === 'svg',
  textOf: (text) => text.replace(/[ \t\r\n]+/g, ' '),
  marksHeading: ({ name, attributes }) => name === 'h' && Number(attributes['outline-level'] ?? 1) <= 2,
};

/** A section for each heading of a text, each sheet or each slide; then the headers and footers of a text. */
export async function readOdf(zip: Zip, sections: Sections): Promise<void> {
  if ((await elementsIn(zip, 'META-INF/manifest.xml', 'encryption-data')).length > 0)
    throw undecodable('it is encrypted');
  const kinds = new Set<string>();
  let slides = 0;
  const body = paragraphsOf(ODF, (line, isHeading) => {
    if (isHeading && kinds.has('text')) sections.begin(line);
    sections.add(line);
  });
  await readXml(zip, 'content.xml', {
    ...body,
    open(element) {
      const { name, prefix, attributes } = element;
      if (prefix === 'office') kinds.add(name);
      if (name === 'table' && kinds.has('spreadsheet')) sections.begin(attributes.name);
      if (name === 'page' && kinds.has('presentation')) sections.begin(String(++slides));
      body.open?.(element);
    },
  });
  if (!kinds.has('text') || !zip.has('styles.xml')) return;
  const margins = new Set<string>();
  await readXml(
    zip,
    'styles.xml',
    paragraphsOf(ODF, (line) => margins.add(line)),
  );
  sections.begin();
  for (const line of margins) sections.add(line);
}
