// Both engines report words as Tesseract's TSV, of which this makes ALTO 4.
import { writableText, yieldIfBusy } from '@scrinium/model';
import type { Rectangle, Size } from '../facts.js';
import type { OcrEngine } from './engines.js';

const NAMESPACE = 'http://www.loc.gov/standards/alto/ns-v4#';
const SCHEMA = 'http://www.loc.gov/standards/alto/v4/alto-4-4.xsd';
/** The first column of a row. */
const LEVELS = { page: '1', paragraph: '3', line: '4', word: '5' };

export interface RecognisedPage extends Size {
  /** In its file, from 1. */
  number: number;
  tsv: string;
}

const escaped = (text: string): string =>
  writableText(text).replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);

/** It has no date, so that the same words give the same bytes. */
export async function* writeAlto(
  { name, version, languages }: Pick<OcrEngine, 'name' | 'version' | 'languages'>,
  pages: AsyncIterable<RecognisedPage> | Iterable<RecognisedPage>,
): AsyncGenerator<Buffer> {
  yield Buffer.from(`<?xml version="1.0" encoding="UTF-8"?>
<alto xmlns="${NAMESPACE}" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="${NAMESPACE} ${SCHEMA}">
<Description>
<MeasurementUnit>pixel</MeasurementUnit>
<Processing ID="ocr">
<processingCategory>contentGeneration</processingCategory>
<processingStepSettings>languages=${languages.join('+')}</processingStepSettings>
<processingSoftware><softwareName>${name}</softwareName><softwareVersion>${escaped(version)}</softwareVersion></processingSoftware>
</Processing>
</Description>
<Layout>
`);
  for await (const page of pages) yield Buffer.from(await pageXml(page));
  yield Buffer.from('</Layout>\n</alto>\n');
}

interface Paragraph {
  place: string;
  lines: { place: string; words: string[] }[];
}

async function pageXml(page: RecognisedPage): Promise<string> {
  const { number, width, height } = page;
  const blocks = (await paragraphsOf(page))
    .map(({ place, lines }) => ({ place, lines: lines.filter(({ words }) => words.length > 0) }))
    .filter(({ lines }) => lines.length > 0)
    .map(({ place, lines }, at) => {
      const inner = lines.map(
        (line) => `<TextLine ${line.place}>\n${line.words.join('<SP/>\n')}\n</TextLine>\n`,
      );
      return `<TextBlock ID="page${number}-block${at + 1}" ${place}>\n${inner.join('')}</TextBlock>\n`;
    });
  return `<Page ID="page${number}" PHYSICAL_IMG_NR="${number}" WIDTH="${width}" HEIGHT="${height}">
<PrintSpace ${placeOf({ left: 0, top: 0, width, height }, 1)}>
${blocks.join('')}</PrintSpace>
</Page>
`;
}

async function paragraphsOf(page: RecognisedPage): Promise<Paragraph[]> {
  const paragraphs: Paragraph[] = [];
  let scale = 1;
  for (const row of page.tsv.split('\n')) {
    const [level, , , , , , ...rest] = row.split('\t');
    const [left = 0, top = 0, width = 0, height = 0, confidence = 0] = rest.map(Number);
    const text = rest[5]?.trim();
    // A huge page was read at a smaller size.
    if (level === LEVELS.page) scale = page.width / width;
    const place = placeOf({ left, top, width, height }, scale);
    if (level === LEVELS.paragraph) paragraphs.push({ place, lines: [] });
    else if (level === LEVELS.line) {
      await yieldIfBusy();
      paragraphs.at(-1)?.lines.push({ place, words: [] });
    } else if (level === LEVELS.word && text) {
      const sureness = (Math.min(Math.max(confidence, 0), 100) / 100).toFixed(2);
      const word = `<String CONTENT="${escaped(text)}" ${place} WC="${sureness}"/>`;
      paragraphs.at(-1)?.lines.at(-1)?.words.push(word);
    }
  }
  return paragraphs;
}

function placeOf({ left, top, width, height }: Rectangle, scale: number): string {
  const scaled = (length: number) => Math.round(length * scale);
  return `HPOS="${scaled(left)}" VPOS="${scaled(top)}" WIDTH="${scaled(width)}" HEIGHT="${scaled(height)}"`;
}
