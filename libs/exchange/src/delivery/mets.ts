import { elementsAt as at, elementText, type XmlElement } from '@scrinium/metadata';
import { type Direction, isRightToLeftScript, scriptOf } from '@scrinium/model';

export interface MetsFile {
  id: string;
  /** Of the file or its group, such as `MAX`. */
  use: string;
  mimeType: string;
  hrefs: string[];
  checksum: { algorithm: string; hex: string } | undefined;
}

export interface MetsDiv {
  id: string;
  type: string;
  label: string | undefined;
  orderLabel: string | undefined;
  order: number | undefined;
  mods: XmlElement | undefined;
  files: MetsFile[];
  divs: MetsDiv[];
}

/** What a METS document says of a book. */
export interface Mets {
  label: string | undefined;
  /** That of the book as a whole. */
  mods: XmlElement | undefined;
  files: MetsFile[];
  physical: MetsDiv | undefined;
  /** The book's own division. What stands above it, such as its journal, is left out. */
  logical: MetsDiv | undefined;
  /** The ids of the physical divisions that each logical one is linked to. */
  links: Map<string, string[]>;
}

const attribute = (element: XmlElement | undefined, name: string): string | undefined =>
  element?.attributes.get(name)?.trim() || undefined;

const everywhereIn = (element: XmlElement): XmlElement[] => [
  element,
  ...element.children.flatMap(everywhereIn),
];

export const divsIn = (div: MetsDiv | undefined): MetsDiv[] =>
  div ? [div, ...div.divs.flatMap(divsIn)] : [];

function filesIn(group: XmlElement, outerUse: string): MetsFile[] {
  const use = attribute(group, 'USE') ?? outerUse;
  const own = at(group, 'file').map((file) => {
    const hex = attribute(file, 'CHECKSUM')?.toLowerCase();
    const algorithm = attribute(file, 'CHECKSUMTYPE')?.toLowerCase().replace('-', '') ?? '';
    return {
      id: attribute(file, 'ID') ?? '',
      use: use || (attribute(file, 'USE') ?? ''),
      mimeType: attribute(file, 'MIMETYPE')?.toLowerCase() ?? '',
      hrefs: at(file, 'FLocat').flatMap(
        (place) => attribute(place, 'href') ?? attribute(place, 'LOCREF') ?? [],
      ),
      checksum: hex === undefined ? undefined : { algorithm, hex },
    };
  });
  return [...own, ...at(group, 'fileGrp').flatMap((inner) => filesIn(inner, use))];
}

export function readMets(root: XmlElement): Mets {
  const files = at(root, 'fileSec').flatMap((section) => filesIn(section, ''));
  const byId = new Map(files.map((file) => [file.id, file]));
  const records = new Map(
    at(root, 'dmdSec').flatMap((section) => {
      const [mods] = ['mods', 'modsCollection/mods'].flatMap((path) => at(section, `mdWrap/xmlData/${path}`));
      return mods ? [[attribute(section, 'ID'), mods] as const] : [];
    }),
  );
  const divOf = (div: XmlElement): MetsDiv => {
    const order = attribute(div, 'ORDER') ?? '';
    const pointers = at(div, 'fptr').flatMap(everywhereIn);
    return {
      id: attribute(div, 'ID') ?? '',
      type: attribute(div, 'TYPE') ?? '',
      label: attribute(div, 'LABEL'),
      orderLabel: attribute(div, 'ORDERLABEL'),
      order: /^\d{1,9}$/.test(order) ? Number(order) : undefined,
      mods: attribute(div, 'DMDID')
        ?.split(/\s+/)
        .flatMap((id) => records.get(id) ?? [])[0],
      files: [...new Set(pointers.flatMap((pointer) => byId.get(attribute(pointer, 'FILEID') ?? '') ?? []))],
      divs: at(div, 'div').map(divOf),
    };
  };
  const maps = at(root, 'structMap').map((map) => ({
    type: attribute(map, 'TYPE')?.toLowerCase(),
    top: at(map, 'div').map(divOf)[0],
  }));
  const physical = (
    maps.find(({ type }) => type === 'physical') ??
    maps.find(({ top }) => divsIn(top).some((div) => div.files.length > 0))
  )?.top;
  let logical = maps.find(({ type }) => type === 'logical')?.top;
  const links = linksIn(root);
  const isAbove = (div: MetsDiv) => !div.mods && !links.has(div.id) && div.divs.some(({ mods }) => mods);
  while (logical?.divs.length === 1 && isAbove(logical)) [logical] = logical.divs;
  const ofParts = new Set(
    [logical, physical].flatMap((top) =>
      divsIn(top)
        .slice(1)
        .map(({ mods }) => mods),
    ),
  );
  return {
    label: logical?.label ?? attribute(root, 'LABEL') ?? physical?.label,
    mods: logical?.mods ?? physical?.mods ?? [...records.values()].find((mods) => !ofParts.has(mods)),
    files,
    physical,
    logical,
    links,
  };
}

function linksIn(root: XmlElement): Map<string, string[]> {
  const links = new Map<string, string[]>();
  for (const link of at(root, 'structLink/smLink')) {
    const from = attribute(link, 'from')?.replace(/^#/, '');
    const to = attribute(link, 'to')?.replace(/^#/, '');
    if (from && to && !links.get(from)?.push(to)) links.set(from, [to]);
  }
  return links;
}

/** By what the record says outright, or else by its first script or language. */
export function directionIn(mods: XmlElement | undefined): Direction | undefined {
  if (!mods) return undefined;
  const remarks = ['note', 'extension', 'physicalDescription/note']
    .flatMap((path) => at(mods, path))
    .flatMap(everywhereIn);
  for (const remark of remarks) {
    const said = /^(right.to.left|rtl)$|^(left.to.right|ltr)$/i.exec(elementText(remark));
    if (said) return said[1] ? 'right-to-left' : 'left-to-right';
  }
  const coded = (name: string) =>
    elementText(at(mods, `language/${name}`).find((term) => attribute(term, 'type') !== 'text'));
  return isRightToLeftScript(coded('scriptTerm') || scriptOf(coded('languageTerm')))
    ? 'right-to-left'
    : undefined;
}
