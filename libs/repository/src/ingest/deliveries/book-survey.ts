import { readFile } from 'node:fs/promises';
import {
  bookOfMets,
  bookOfScans,
  type DeliveryFinding,
  describesPages,
  directionIn,
  type Mets,
  pageFinder,
  type PlannedBook,
  readMets,
  seemsToBeBook,
} from '@scrinium/exchange';
import { checkMetadataSize, type MetadataLimits, parseXmlYielding, recordFromMods } from '@scrinium/metadata';
import {
  because,
  groupBy,
  lastStepOf,
  listed,
  parentOf,
  quoted,
  ScriniumError,
  yieldIfBusy,
} from '@scrinium/model';
import type { Item } from './recognise.js';

export interface SurveyedBook extends PlannedBook<Item> {
  mets: Item | undefined;
}

/** Of a METS or a list of checksums, which are read whole. */
export const MAX_LISTING_BYTES = 32 * 1024 * 1024;
/** These are datastreams of one object, which is read whole for each request. */
const MAX_FILES_OF_OBJECT = 1000;
const MAX_METS_FILES = 20;

async function xmlOf({ path, staged }: Item, limits: MetadataLimits) {
  checkMetadataSize(staged.size, quoted(path), limits);
  return parseXmlYielding(await readFile(staged.file), quoted(path), limits);
}

/** The METS that describes the pages. Of several in one folder, such as a copy or an anchor file, `mets.xml` or the first. */
async function metsIn(
  items: Item[],
  limits: MetadataLimits,
): Promise<{ item: Item; mets: Mets } | undefined> {
  const isUsual = ({ path }: Item) => Number(lastStepOf(path).toLowerCase() === 'mets.xml');
  const all = items.filter(({ tells }) => tells === 'mets').sort((a, b) => isUsual(b) - isUsual(a));
  let chosen: { item: Item; mets: Mets } | undefined;
  for (const item of all.slice(0, MAX_METS_FILES)) {
    if (chosen && parentOf(chosen.item.path) === parentOf(item.path)) continue;
    const mets = readMets(await xmlOf(item, { ...limits, metadataBytes: MAX_LISTING_BYTES }));
    if (!describesPages(mets)) continue;
    if (chosen)
      throw new ScriniumError(
        'invalid-delivery',
        `The delivery has METS files in several folders: ${listed(all.map(({ path }) => quoted(path)))}. Deliver each book by itself, or all as a dataset.`,
        because('delivery-several-books'),
      );
    chosen = { item, mets };
  }
  return chosen;
}

/** Gives each file a place in a book. Unless a book `isAsked` for, files that do not look like one give undefined. */
export async function surveyBook(
  items: Item[],
  isAsked: boolean,
  limits: MetadataLimits & { bagFiles: number; bagBytes: number },
): Promise<SurveyedBook | undefined> {
  const found = await metsIn(items, limits);
  const content = items.filter(({ tells }) => tells === undefined);
  const book = found ? await bookOfMets(found.mets, found.item.path, items) : await bookOfScans(content);
  if (!found && !isAsked && !seemsToBeBook(book, content.length)) return undefined;
  if (book.pages.length === 0)
    throw new ScriniumError(
      'invalid-delivery',
      'The delivery has no scans, and no METS that lists pages. Take it as a dataset.',
      because('delivery-no-pages'),
    );
  if (book.pages.length > limits.bagFiles)
    throw new ScriniumError('too-large', `The book has more than the limit of ${limits.bagFiles} pages.`);

  const [record, another] = items.filter(({ tells }) => tells === 'mods');
  const described = !book.record && !another ? record : undefined;
  if (described) {
    const mods = await xmlOf(described, limits);
    book.record = recordFromMods(mods);
    book.direction = directionIn(mods);
  }
  await placeTheRest(
    book,
    items.filter((item) => item !== found?.item),
    described,
  );
  if ([book.own, ...book.pages.map(({ files }) => files)].some(({ length }) => length > MAX_FILES_OF_OBJECT))
    throw new ScriniumError(
      'too-large',
      `More than the limit of ${MAX_FILES_OF_OBJECT} files belong to no page, or to one. Take the delivery as a dataset.`,
    );
  // A file that several pages name is stored for each.
  if (book.pages.flatMap(({ files }) => files).reduce((sum, { size }) => sum + size, 0) > limits.bagBytes)
    throw new ScriniumError(
      'too-large',
      `The pages' files are larger than the limit of ${limits.bagBytes} bytes.`,
    );
  return { ...book, mets: found?.item };
}

/** A file that nothing names goes to the page that has its name or the scan that it names, so that it is closed with that page. Any other goes to the book. */
async function placeTheRest(
  book: PlannedBook<Item>,
  items: Item[],
  described: Item | undefined,
): Promise<void> {
  const placed = new Set([...book.own, ...book.pages.flatMap(({ files }) => files)]);
  const numbers = new Map(book.pages.map((page, at) => [page, at + 1]));
  const find = pageFinder(book.pages);
  const byScan = groupBy(book.pages, ({ name }) => lastStepOf(name));
  const pageOfScan = ({ madeFrom = '' }: Item) => {
    const [page, namesake] = byScan.get(madeFrom) ?? [];
    return namesake ? undefined : page;
  };
  for (const [page, number] of numbers)
    for (const item of page.files)
      if ((pageOfScan(item) ?? page) !== page) book.findings.push(ofOtherScan(item, number));
  for (const item of items.filter((one) => !placed.has(one))) {
    await yieldIfBusy();
    const page = item.tells ? undefined : (find(item) ?? pageOfScan(item));
    (page?.files ?? book.own).push(item);
    if (page) (page.unnamed ??= []).push(item);
    if (item.tells !== 'checksums' && item !== described)
      book.findings.push(unnamed(item, page && numbers.get(page)));
  }
}

function unnamed({ path }: Item, page: number | undefined): DeliveryFinding {
  const place =
    page === undefined ? 'It is kept with the book.' : `By its name or its scan's, it goes to page ${page}.`;
  return {
    kind: 'unnamed-file',
    refuses: false,
    path,
    page,
    detail: `No page names ${quoted(path)}. ${place}`,
  };
}

function ofOtherScan({ path, madeFrom = '' }: Item, page: number): DeliveryFinding {
  const detail = `${quoted(path)} is the text of page ${page}, but says that it was made from ${quoted(madeFrom)}, another page's scan.`;
  return { kind: 'other-scan', refuses: false, path, page, detail };
}
