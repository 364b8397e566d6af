import { comparablePath, groupBy, mapYielding, naturalOrder, parentOf } from '@scrinium/model';
import { gapsIn, numberIn, type PlannedBook, type PlannedPage } from './book.js';
import { type DeliveredFile, isOcr, stemOf } from './files.js';

/** The end of a folder's name that tells what kind of files it has, and not which part of the book. */
const KIND_OF_FOLDER =
  /(^|[ ._-])(images?|img|scans?|bilder|pages?|masters?|orig(inals?)?|access|service|derivatives?|presentation|media|web|max|min|default|thumb(nail)?s?|tiff?s?|jpe?gs?|jp2s?|pngs?|pdfs?|alto|hocr|ocr|(full)?texts?|txt|xml|html)$/;

/** The same for `vol1/tif/0001.tif` and `vol1/alto/0001.xml`, but not for `vol2/tif/0001.tif`. */
function keyOf(path: string): string {
  const folders = comparablePath(parentOf(path))
    .split('/')
    .map((step) => step.replace(KIND_OF_FOLDER, '').replace(KIND_OF_FOLDER, ''));
  return [...folders.filter(Boolean), stemOf(path)].join('/');
}

/** Finds the page that a file belongs to by its name. Where two pages fit equally, it finds none. */
export function pageFinder<File extends DeliveredFile>(
  pages: PlannedPage<File>[],
): (file: File) => PlannedPage<File> | undefined {
  const names = pages.flatMap((page) =>
    [page.name, ...page.files.map(({ path }) => path)].map((path) => ({ page, path })),
  );
  const by = (keyFor: (path: string) => string | number | undefined) => {
    const found = new Map<unknown, PlannedPage<File> | undefined>();
    for (const { page, path } of names) {
      const key = keyFor(path);
      if (key !== undefined) found.set(key, found.has(key) && found.get(key) !== page ? undefined : page);
    }
    return ({ path }: File) => found.get(keyFor(path));
  };
  const byKey = by(keyOf);
  const byStem = by(stemOf);
  const byNumber = by((path) => numberIn(stemOf(path))?.number);
  // Only OCR is sure to be a page's, so only it is paired by a number alone: alto_7.xml with img_0007.tif.
  return (file) => byKey(file) ?? byStem(file) ?? (isOcr(file) ? byNumber(file) : undefined);
}

/** A book without METS: a page for each scan, in the natural order of their names. A text without its scan is a page that lacks one. */
export async function bookOfScans<File extends DeliveredFile>(files: File[]): Promise<PlannedBook<File>> {
  const keys = new Map(await mapYielding(files, (file) => [file, keyOf(file.path)] as const));
  const keyFor = (file: File) => keys.get(file) ?? '';
  const pages = new Map<string, PlannedPage<File>>();
  const addPages = (pageFiles: File[]) => {
    for (const [key, own] of groupBy(pageFiles, keyFor))
      pages.set(key, { name: own[0]?.path ?? key, files: own });
  };
  addPages(files.filter(({ role }) => role === 'scan'));
  const series = new Set([...pages.keys()].flatMap((key) => numberIn(key)?.series ?? []));
  const find = pageFinder([...pages.values()]);
  const alone: File[] = [];
  await mapYielding(
    files.filter(({ role }) => role !== 'scan'),
    (file) => {
      // What continues the scans' own numbering is no other page's, even if one in another folder has its name.
      const isInSeries = series.has(numberIn(keyFor(file))?.series ?? '');
      const page = isInSeries ? pages.get(keyFor(file)) : find(file);
      if (page) page.files.push(file);
      else if (isInSeries ? file.role !== 'other' : isOcr(file) && numberIn(stemOf(file.path)))
        alone.push(file);
    },
  );
  addPages(alone);
  const ordered = [...pages].sort(([a], [b]) => naturalOrder(a, b));
  return {
    pages: ordered.map(([, page]) => page),
    own: [],
    contents: [],
    checksums: [],
    findings: gapsIn(
      ordered.map(([key]) => key),
      'file names',
    ),
  };
}

/** Whether scans without METS are taken for a book unasked: some have OCR, or they and their texts are nearly all that there is. */
export function seemsToBeBook({ pages }: PlannedBook<DeliveredFile>, files: number): boolean {
  const scanned = pages.filter((page) => page.files.some(({ role }) => role === 'scan'));
  if (scanned.some((page) => page.files.some(isOcr))) return true;
  const withText = scanned.filter((page) => page.files.some(({ role }) => role === 'text')).length;
  const others = files - pages.reduce((sum, page) => sum + page.files.length, 0);
  return withText > 0 && withText >= pages.length / 2 && others <= pages.length / 2;
}
