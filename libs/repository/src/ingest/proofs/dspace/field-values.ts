import type { XmlElement } from '@scrinium/metadata';
import { clock, quoted, readDate } from '@scrinium/model';
import type { ExpectedValue, Permission } from '../expectation.js';
import { childrenAt } from '../fedora/raw-object.js';
import { no, unknown, YES } from '../permissions.js';

/** Where a value must stand here, by the first pattern that fits its field. Any other may be anywhere in the description. */
const PLACES: [RegExp, string[]][] = [
  [/^title\b/, ['title']],
  [/^contributor\.(funder|sponsor|department)$/, ['funder', 'department']],
  [/^(creator|contributor)\b/, ['agent']],
  [/^subject\b/, ['keyword', 'subject']],
  [/^(description\.)?abstract$/, ['description']],
  [/^(date\.)?issued$/, ['issued']],
  [/^(date\.)?created$/, ['created']],
  [/^publisher$/, ['publisher']],
  [/^language\b/, ['language']],
  [/^type$/, ['type']],
  [/^identifier(\.(uri|doi|isbn|other))?$/, ['identifier']],
  [/^rights(\.uri)?$/, ['licence', 'rights-note', 'access-note']],
];

/** A value of a field such as `dc.title.alternative`. DSpace shows provenance notes only to its admins. */
export function valueOf(field: string, text: string): ExpectedValue {
  const name = /^(?:dc|dcterms)\.(.*)/.exec(field.toLowerCase())?.[1] ?? '';
  if (name === 'description.provenance') return { field, text, isPrivate: true };
  return { field, text, fields: PLACES.find(([pattern]) => pattern.test(name))?.[1] };
}

const ATTRIBUTE = /^(element|qualifier|lang(uage)?|authority|confidence|place|(md)?schema)$/;

/** Of SAF's `dcvalue` and DIM's `field`. A mistyped attribute of a `dcvalue` is part of its field's name, as in the import's report. */
export function valuesIn(elements: XmlElement[], schema?: string): ExpectedValue[] {
  return elements.flatMap(({ attributes, text }) => {
    const [element, qualifier] = ['element', 'qualifier'].map((name) => attributes.get(name)?.trim());
    const parts = [
      schema ?? attributes.get('mdschema'),
      element,
      qualifier?.toLowerCase() !== 'none' && qualifier,
    ];
    const mistyped = [...attributes.keys()].flatMap((name) =>
      schema && !ATTRIBUTE.test(name) ? `[${name}]` : [],
    );
    return text.trim() ? valueOf(parts.filter(Boolean).join('.') + mistyped.join(''), text.trim()) : [];
  });
}

export const textsOf = (values: ExpectedValue[], name: string): string[] =>
  values.flatMap(({ field, text }) => (field === name ? text : []));

/** The fields that DSpace's SWORD server gives these properties. */
const EPDCX: Record<string, string | undefined> = {
  title: 'dc.title',
  abstract: 'dc.description.abstract',
  creator: 'dc.contributor.author',
  identifier: 'dc.identifier.uri',
  language: 'dc.language.rfc3066',
  type: 'dc.type',
  available: 'dc.date.issued',
};

export function valuesInEpdcx(sets: XmlElement[]): ExpectedValue[] {
  const lastPartOf = (uri: string) => uri.replace(/.*[/#]/s, '');
  return childrenAt(sets, 'description/statement').flatMap((statement) => {
    const property = lastPartOf(statement.attributes.get('propertyURI') ?? '');
    const field = EPDCX[property] ?? `epdcx.${property}`;
    const texts = childrenAt([statement], 'valueString').flatMap(({ text }) => text.trim() || []);
    const uri = statement.attributes.get('valueURI');
    if (texts.length > 0 || !uri || uri.includes('/entityType/'))
      return texts.map((text) => valueOf(field, text));
    // A term of the profile, such as JournalArticle, is shown in words.
    const isTerm = uri.includes('//purl.org/eprint/');
    return { ...valueOf(field, isTerm ? lastPartOf(uri) : uri), isJoined: isTerm };
  });
}

const EMBARGO_END = /^info:eu-repo\/date\/embargoEnd\//i;

function timeIn(text: string): number {
  const reading = readDate(text.replace(EMBARGO_END, '').replace(/T\d.*/, ''));
  return reading.fault ? NaN : Date.parse(reading.text);
}

/** Whether an item's fields let a visitor read its files. They are all there is to go by where the export has no policies. */
export function permissionInFields(values: ExpectedValue[]): Permission {
  const terms = values.filter(
    ({ field, text }) =>
      (/embargo/i.test(field) || EMBARGO_END.test(text)) &&
      !/^(no|none|false|0|n\/?a|no.?embargo)\.?$/i.test(text),
  );
  const running = [...terms.map(({ text }) => text), ...textsOf(values, 'dc.date.available')].find(
    (text) => /^forever$/i.test(text) || timeIn(text) > clock.now(),
  );
  if (running) return no(`it is under embargo until ${running}`);
  const hasEnded = terms.some(({ text }) => timeIn(text) <= clock.now());
  const closing = values.find(
    ({ field, text }) => /rights|access/i.test(field) && /(^|\/)(closed|restricted)[ _]?access$/i.test(text),
  );
  const doubt = closing ?? (hasEnded ? undefined : terms[0]);
  return doubt ? unknown(`its ${doubt.field} says ${quoted(doubt.text)}`) : YES;
}
