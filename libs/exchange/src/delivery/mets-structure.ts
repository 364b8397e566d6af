import { elementsAt as at, elementText } from '@scrinium/metadata';
import { labelFrom, MAX_CONTENTS_DEPTH, MAX_CONTENTS_LABEL } from '@scrinium/model';
import type { PlannedEntry } from './book.js';
import { divsIn, type Mets, type MetsDiv } from './mets.js';

const isPage = ({ type, files, divs }: MetsDiv): boolean =>
  divs.length === 0
    ? files.length > 0 || /(^|:)page$/i.test(type)
    : /page$/i.test(type) && !divs.some((div) => /page$/i.test(div.type));

/** By ORDER where all have one, and otherwise as they are written. */
const inOrder = (divs: MetsDiv[]): MetsDiv[] =>
  divs.every(({ order }) => order !== undefined)
    ? divs.toSorted((a, b) => (a.order ?? 0) - (b.order ?? 0))
    : divs;

export const pagesIn = (div: MetsDiv | undefined): MetsDiv[] =>
  !div ? [] : isPage(div) ? [div] : inOrder(div.divs).flatMap(pagesIn);

const cleaned = (text: string | undefined): string | undefined =>
  labelFrom((text ?? '').replace(/\s+/g, ' ').slice(0, MAX_CONTENTS_LABEL)) || undefined;

/** Goobi and Kitodo write a dash or "uncounted" for a page that has no number. */
export function pageLabelOf({ orderLabel, label, mods }: MetsDiv): string | undefined {
  const numbered = mods && elementText(at(mods, 'part/detail/number')[0]);
  return [orderLabel, label, numbered].map(cleaned).find((text) => text && !/^(-|uncounted)$/.test(text));
}

/** "Title page" of `TitlePage` and `title_page`. */
function typeInWords(type: string): string {
  const words = type
    .replace(/^.*:/, '')
    .replace(/(?<=[a-z])(?=[A-Z])|_/g, ' ')
    .toLowerCase();
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/** From the logical map or, without one, from the divisions that hold the pages. An entry that leads to no page is left out. */
export function contentsOf({ logical, physical, links }: Mets, pages: MetsDiv[]): PlannedEntry[] {
  const numbers = new Map<unknown, number>();
  for (const [index, page] of [...pages.entries()].reverse())
    for (const div of divsIn(page))
      for (const key of [div, div.id, ...div.files]) numbers.set(key, index + 1);
  const firstOf = (keys: unknown[]) =>
    keys.reduce<number>((first, key) => Math.min(first, numbers.get(key) ?? Infinity), Infinity);
  for (const div of divsIn(physical)) if (!numbers.has(div.id)) numbers.set(div.id, firstOf(divsIn(div)));
  const isPageDiv = new Set(pages);

  const entriesIn = (parent: MetsDiv, depth: number): PlannedEntry[] =>
    inOrder(parent.divs).flatMap((div) => {
      if (isPageDiv.has(div)) return [];
      const items = entriesIn(div, depth + 1);
      const page = firstOf(divsIn(div).flatMap((one) => [one, ...(links.get(one.id) ?? []), ...one.files]));
      const title = div.mods && elementText(at(div.mods, 'titleInfo/title')[0]);
      const label = [div.label, title, div.orderLabel, typeInWords(div.type)].map(cleaned).find(Boolean);
      if (page === Infinity || label === undefined) return items;
      return depth < MAX_CONTENTS_DEPTH ? [{ label, page, items }] : [{ label, page, items: [] }, ...items];
    });
  const top = logical ?? physical;
  return top && !isPageDiv.has(top) ? entriesIn(top, 1) : [];
}
