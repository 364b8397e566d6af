// METS for a Book, with the file groups and maps that the DFG Viewer reads.
import type { ContentsEntry, Direction } from '@scrinium/model';
import { type Described, element, startTag, wrapped, XSI } from './described.js';
import { writeMods } from './mods.js';

export const METS = {
  namespace: 'http://www.loc.gov/METS/',
  schema: 'http://www.loc.gov/standards/mets/version1121/mets.xsd',
};

/** A JPEG of the page, the scan as it was deposited, its OCR, and its plain text. */
const USES = ['DEFAULT', 'MASTER', 'FULLTEXT', 'TEXT'] as const;

export interface MetsPageFile {
  url: string;
  mimeType: string;
  /** Where the Book's ZIP has it. */
  path?: string | undefined;
  size?: number | undefined;
  sha512?: string | undefined;
}

export interface MetsPage {
  label: string | undefined;
  files: Partial<Record<(typeof USES)[number], MetsPageFile | undefined>>;
}

export interface MetsBook {
  pages: MetsPage[];
  /** Its entries count through `pages`, from 1. */
  contents: ContentsEntry[];
  direction: Direction | undefined;
}

function fileOf(id: string, { url, mimeType, path, size, sha512 }: MetsPageFile): string {
  const relative = path?.toWellFormed().split('/').map(encodeURIComponent).join('/');
  const places = [
    element('mets:FLocat', '', { LOCTYPE: 'URL', 'xlink:href': url }),
    relative &&
      element('mets:FLocat', '', { LOCTYPE: 'OTHER', OTHERLOCTYPE: 'FILE', 'xlink:href': relative }),
  ];
  return wrapped('mets:file', places, {
    ID: id,
    MIMETYPE: mimeType,
    SIZE: size?.toString(),
    CHECKSUM: sha512,
    CHECKSUMTYPE: sha512 && 'SHA-512',
  });
}

function* fileSection(pages: MetsPage[]): Generator<string> {
  const uses = USES.filter((use) => pages.some(({ files }) => files[use]));
  if (uses.length === 0) return;
  yield '<mets:fileSec>';
  for (const use of uses) {
    yield `<mets:fileGrp USE="${use}">`;
    for (const [at, { files }] of pages.entries())
      if (files[use]) yield fileOf(`${use}_${at + 1}`, files[use]);
    yield '</mets:fileGrp>';
  }
  yield '</mets:fileSec>';
}

function* physicalMap(pages: MetsPage[]): Generator<string> {
  yield '<mets:structMap TYPE="PHYSICAL"><mets:div ID="PHYS_0" TYPE="physSequence">';
  for (const [at, { label, files }] of pages.entries()) {
    const number = String(at + 1);
    const start = startTag('mets:div', {
      ID: `PHYS_${number}`,
      TYPE: 'page',
      ORDER: number,
      ORDERLABEL: label,
    });
    const pointers = USES.map((use) => (files[use] ? `<mets:fptr FILEID="${use}_${number}"/>` : ''));
    yield `${start}${pointers.join('')}</mets:div>`;
  }
  yield '</mets:div></mets:structMap>';
}

/** Each division is linked to its first page. `firstPages` gets these, in the order of the divisions' numbers. */
function* divisions(entries: ContentsEntry[], firstPages: number[]): Generator<string> {
  for (const { label, page, items } of entries) {
    yield startTag('mets:div', { ID: `LOG_${firstPages.push(page)}`, TYPE: 'section', LABEL: label });
    yield* divisions(items, firstPages);
    yield '</mets:div>';
  }
}

/** In lines, as a Book can have thousands of pages. */
export function* writeMets(
  described: Described,
  { pages, contents, direction }: MetsBook,
): Generator<string> {
  const { namespace, schema } = METS;
  const { url, label, repository } = described;
  const root = startTag('mets:mets', { OBJID: url, LABEL: label }).slice(0, -1);
  yield `${root} xmlns:mets="${namespace}" xmlns:xlink="http://www.w3.org/1999/xlink" ${XSI} xsi:schemaLocation="${namespace} ${schema}">`;
  yield wrapped('mets:metsHdr', [
    wrapped('mets:agent', [element('mets:name', repository)], { ROLE: 'CUSTODIAN', TYPE: 'ORGANIZATION' }),
  ]);
  const mods = wrapped('mets:xmlData', [writeMods(described, direction)]);
  yield wrapped('mets:dmdSec', [wrapped('mets:mdWrap', [mods], { MDTYPE: 'MODS' })], { ID: 'DMD_0' });
  yield* fileSection(pages);
  yield '<mets:structMap TYPE="LOGICAL">';
  yield startTag('mets:div', { ID: 'LOG_0', TYPE: 'monograph', DMDID: 'DMD_0', LABEL: label });
  const firstPages: number[] = [];
  yield* divisions(contents, firstPages);
  yield '</mets:div></mets:structMap>';
  yield* physicalMap(pages);
  yield '<mets:structLink>';
  for (const [at, page] of [0, ...firstPages].entries())
    yield `<mets:smLink xlink:from="LOG_${at}" xlink:to="PHYS_${page}"/>`;
  yield '</mets:structLink></mets:mets>';
}
