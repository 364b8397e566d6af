import { recordFromMods } from '@scrinium/metadata';
import { groupBy, lastStepOf, mapYielding, quoted, yieldIfBusy } from '@scrinium/model';
import { gapsIn, type PlannedBook, type PlannedPage, type StatedChecksum } from './book.js';
import { type DeliveredFile, FileFinder, hasPictureName, isWebAddress } from './files.js';
import { directionIn, divsIn, type Mets, type MetsDiv, type MetsFile } from './mets.js';
import { contentsOf, pageLabelOf, pagesIn } from './mets-structure.js';
import type { DeliveryFinding } from './report.js';

const isPicture = ({ mimeType, hrefs }: MetsFile): boolean =>
  mimeType.startsWith('image/') || hrefs.some(hasPictureName);

const namedBy = (page: MetsDiv): MetsFile[] => [...new Set(divsIn(page).flatMap(({ files }) => files))];

/** False for a METS that packs other things, such as a repository's export of an article. */
export function describesPages({ physical }: Mets): boolean {
  const pages = pagesIn(physical);
  const pictured = pages.filter((page) => /page$/i.test(page.type) || namedBy(page).some(isPicture));
  return pictured.length > pages.length / 2;
}

/** The delivered file of each that the METS lists. One that is found by its path is not also found by its name. */
async function locate<File extends DeliveredFile>(listed: MetsFile[], path: string, files: File[]) {
  const finder = new FileFinder(files);
  const found = new Map<MetsFile, File>();
  for (const one of listed) {
    await yieldIfBusy();
    const [file] = one.hrefs.flatMap((href) => finder.at(href, path) ?? []);
    if (file) found.set(one, file);
  }
  const taken = new Set(found.values());
  for (const one of listed.filter((other) => !found.has(other))) {
    await yieldIfBusy();
    const fits = (file: File) =>
      !taken.has(file) && (file.role === 'scan' ? isPicture(one) || !one.mimeType : !isPicture(one));
    const [file] = one.hrefs.flatMap((href) => finder.named(href, fits, one.use) ?? []);
    if (file) found.set(one, file);
  }
  return found;
}

/** Several sizes of a scan can have one name. The checksum is then that of the size whose folder the file is in. */
function checksumsOf<File extends DeliveredFile>(
  found: Map<MetsFile, File>,
  source: string,
): StatedChecksum<File>[] {
  return [...groupBy(found, ([, file]) => file)].flatMap(([file, claims]) => {
    const listed = claims.map(([one]) => one);
    const isOneFile = new Set(listed.map(({ hrefs }) => hrefs[0])).size === 1;
    const folders = file.path.toLowerCase().split('/');
    return listed.flatMap(({ checksum, use }) =>
      checksum && (isOneFile || folders.includes(use.toLowerCase())) ? { file, ...checksum, source } : [],
    );
  });
}

/** Addresses are told once for each group of files, as a METS often lists every page in many sizes. */
function absenceOf(absent: MetsFile[]): DeliveryFinding[] {
  const groups = groupBy(absent, ({ hrefs, use }) =>
    hrefs.length > 0 && hrefs.every(isWebAddress) ? use : undefined,
  );
  return [...groups].flatMap(([use, files]): DeliveryFinding[] =>
    use === undefined
      ? files.map(({ id, hrefs: [path = id] }) => ({
          kind: 'missing-file',
          refuses: false,
          path: path.slice(0, 1024),
          detail: `The METS names ${quoted(path)}, which is not in the delivery.`,
        }))
      : [
          {
            kind: 'not-fetched',
            refuses: false,
            path: files[0]?.hrefs[0]?.slice(0, 1024),
            detail: `The METS gives only web addresses for ${files.length} of the files in the group ${quoted(use)}. None is fetched.`,
          },
        ],
  );
}

/** The book that the METS at `path` describes, made of these files. */
export async function bookOfMets<File extends DeliveredFile>(
  mets: Mets,
  path: string,
  files: File[],
): Promise<PlannedBook<File>> {
  const found = await locate(mets.files, path, files);
  const filesOf = (listed: MetsFile[]) => [...new Set(listed.flatMap((one) => found.get(one) ?? []))];
  const divs = pagesIn(mets.physical);
  /** A missing page is told once, and not for each of its sizes. */
  const ofMissingPages = new Set<MetsFile>();
  const pages = await mapYielding(divs, (div): PlannedPage<File> => {
    const listed = namedBy(div);
    const own = filesOf(listed);
    const scan = own.find(({ role }) => role === 'scan');
    if (!scan)
      for (const one of listed.filter(isPicture)) if (!one.hrefs.some(isWebAddress)) ofMissingPages.add(one);
    const href = (listed.find(isPicture) ?? listed[0])?.hrefs[0] ?? div.id;
    return {
      label: pageLabelOf(div),
      name: scan?.path ?? lastStepOf(href.replaceAll('\\', '/')).slice(0, 1024),
      files: own,
    };
  });
  const inPages = new Set(pages.flatMap((page) => page.files));
  const ofWhole = [mets.physical, mets.logical].flatMap(divsIn).flatMap((div) => div.files);
  const gapsInOrder = gapsIn(
    divs.map(({ order }) => String(order ?? '')),
    'ORDER numbers',
  );
  const told = new Set(gapsInOrder.map(({ page }) => page));
  return {
    pages,
    own: filesOf(ofWhole).filter((file) => !inPages.has(file)),
    contents: contentsOf(mets, divs),
    record: mets.mods && recordFromMods(mets.mods),
    label: mets.label,
    direction: directionIn(mets.mods),
    checksums: checksumsOf(found, path),
    findings: [
      ...absenceOf(mets.files.filter((one) => !found.has(one) && !ofMissingPages.has(one))),
      ...gapsInOrder,
      ...gapsIn(
        pages.map(({ label = '' }) => label),
        'page labels',
      ).filter(({ page }) => !told.has(page)),
    ],
  };
}
