import type { DublinCore } from '../crosswalks/dublin-core.js';
import { languageTag } from '../language-tag.js';
import { type Text } from '../record-values.js';
import { escapeXml } from '../xml.js';

export type LanguageMap = Record<string, string[]>;

const ROWS: [string, keyof DublinCore][] = [
  ['Author', 'creator'],
  ['Contributor', 'contributor'],
  ['Description', 'description'],
  ['Subject', 'subject'],
  ['Publisher', 'publisher'],
  ['Date', 'date'],
  ['Language', 'language'],
];

/** The only statements that IIIF allows as `rights`, which it wants with `http`. */
const STATEMENT =
  /^https?:\/\/((?:creativecommons\.org\/(?:licenses|publicdomain)|rightsstatements\.org\/vocab)\/[\w./-]+)$/;

export function languageMap(texts: Text[]): LanguageMap {
  const map = new Map<string, string[]>();
  for (const { value, language } of texts) {
    const tag = languageTag(language)?.match(/^[a-zA-Z-]+$/)?.[0] ?? 'none';
    map.set(tag, [...(map.get(tag) ?? []), value]);
  }
  return Object.fromEntries(map);
}

/** Viewers read these values as HTML, so text that could pass for it is escaped. */
function inert(texts: Text[]): Text[] {
  return texts.map((text) =>
    text.value.includes('<') ? { ...text, value: `<span>${escapeXml(text.value)}</span>` } : text,
  );
}

function row(label: string, texts: Text[]) {
  return { label: { en: [label] }, value: languageMap(inert(texts)) };
}

/** The properties of a manifest that come from the object's record. Those that it lacks are undefined. */
export function describeForIiif(pid: string, dc: DublinCore) {
  const statement = dc.rights.map(({ value }) => STATEMENT.exec(value)?.[1]).find(Boolean);
  return {
    label: languageMap(dc.title.length > 0 ? dc.title : [{ value: pid }]),
    summary: dc.description.length > 0 ? languageMap(inert(dc.description)) : undefined,
    metadata: [
      row('Identifier', [{ value: pid }, ...dc.identifier]),
      ...ROWS.filter(([, element]) => dc[element].length > 0).map(([label, element]) =>
        row(label, dc[element]),
      ),
    ],
    requiredStatement: dc.rights.length > 0 ? row('Rights', dc.rights) : undefined,
    rights: statement && `http://${statement}`,
  };
}
export type IiifDescription = ReturnType<typeof describeForIiif>;
