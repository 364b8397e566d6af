import { SOURCE_LIMITS } from '@scrinium/exchange';
import { parseJson, type XmlElement } from '@scrinium/metadata';
import { isRecord } from '@scrinium/model';
import type { ExpectedValue } from '../expectation.js';
import { childrenAt, datastreamOf, type RawObject, xmlOf } from './raw-object.js';

// The values of a source's record, with the fields that must show them here. They are read without the crosswalks, which
// are what is proved. Whatever else a record holds is proved with its bytes.

type Value = Omit<ExpectedValue, 'record'>;

export const DUBLIN_CORE: Record<string, string[] | undefined> = {
  title: ['title'],
  creator: ['agent'],
  contributor: ['agent'],
  subject: ['keyword', 'subject'],
  description: ['description'],
  publisher: ['publisher'],
  date: ['date'],
  type: ['type'],
  format: ['format'],
  identifier: ['identifier'],
  source: ['source'],
  language: ['language'],
  relation: ['related'],
  coverage: ['coverage'],
  rights: ['licence', 'rights-note'],
};

const MODS = {
  'titleInfo/subTitle': ['title'],
  abstract: ['description'],
  note: ['description'],
  tableOfContents: ['contents'],
  'subject/topic': ['subject', 'keyword'],
  'subject/name/namePart': ['subject'],
  classification: ['subject'],
  'subject/geographic': ['place'],
  'subject/hierarchicalGeographic/*': ['place'],
  'subject/temporal': ['period'],
  typeOfResource: ['type'],
  genre: ['type', 'genre'],
  'originInfo/dateIssued': ['issued'],
  'originInfo/dateCreated': ['created'],
  'originInfo/dateModified': ['modified'],
  'originInfo/dateValid': ['valid'],
  'originInfo/dateOther': ['date'],
  'originInfo/copyrightDate': ['copyrighted'],
  'originInfo/publisher': ['publisher'],
  'originInfo/place/placeTerm': ['publication-place'],
  'language/languageTerm': ['language'],
  'physicalDescription/form': ['carrier'],
  'physicalDescription/extent': ['extent'],
  'location/physicalLocation': ['location'],
  'location/shelfLocator': ['shelfmark'],
  identifier: ['identifier'],
  accessCondition: ['licence', 'rights-note'],
};

const UWMETADATA = {
  'general/title': ['title'],
  'general/subtitle': ['title'],
  'general/alt_title': ['title'],
  'general/description': ['description'],
  'general/keyword': ['keyword'],
  'general/coverage': ['coverage'],
  'general/language': ['language'],
  'general/identifiers/identifier': ['identifier'],
  'lifecycle/contribute/entity/firstname': ['agent', 'role:uploader'],
  'lifecycle/contribute/entity/lastname': ['agent', 'role:uploader'],
  'provenience/contribute/entity/firstname': ['agent', 'role:uploader'],
  'provenience/contribute/entity/lastname': ['agent', 'role:uploader'],
  'provenience/contribute/chronological': ['period'],
  'provenience/contribute/location': ['place'],
  'provenience/contribute/comment': ['provenance'],
  'classification/keyword': ['keyword'],
  'classification/description': ['description'],
  'rights/description': ['rights-note'],
  'digitalbook/releaseyear': ['issued'],
  'digitalbook/publisher': ['publisher'],
  'digitalbook/name_magazine': ['series'],
};

function valuesAt(
  root: XmlElement,
  table: Record<string, string[] | undefined>,
  textOf = (element: XmlElement) => element.text,
): Value[] {
  return Object.entries(table).flatMap(([field, fields]) =>
    childrenAt([root], field).map((element) => ({ field, fields, text: textOf(element) })),
  );
}

export function modsValues(root: XmlElement): Value[] {
  const mods = childrenAt([root], 'mods')[0] ?? root;
  const joined = (field: string, fields: string[], parts: XmlElement[]): Value => ({
    field,
    fields,
    text: parts.map(({ text }) => text.trim()).join(' '),
    isJoined: true,
  });
  const titles = childrenAt([mods], 'titleInfo').map((info) =>
    joined(
      'titleInfo/title',
      ['title'],
      ['nonSort', 'title', 'partNumber', 'partName'].flatMap((name) => childrenAt([info], name)),
    ),
  );
  const names = childrenAt([mods], 'name').flatMap((name) =>
    [undefined, 'given', 'family'].map((type) =>
      joined(
        'name/namePart',
        ['agent', 'role:uploader'],
        childrenAt([name], 'namePart').filter(({ attributes }) => attributes.get('type') === type),
      ),
    ),
  );
  // A cancelled identifier and the code of a country are no values to show.
  const textOf = ({ name, attributes, text }: XmlElement) => {
    if (attributes.get('invalid') === 'yes' || (name === 'placeTerm' && attributes.get('type') === 'code'))
      return '';
    return (name === 'accessCondition' ? attributes.get('href') : undefined) ?? text;
  };
  return [...titles, ...names, ...valuesAt(mods, MODS, textOf)];
}

/** Every text of the record must stand under the same key here. */
function jsonLdValues(bytes: Buffer | undefined): Value[] | undefined {
  const textsIn = (node: unknown): string[] => {
    if (Array.isArray(node)) return node.flatMap(textsIn);
    if (!isRecord(node)) return typeof node === 'string' ? [node] : [];
    return Object.entries(node).flatMap(([key, value]) =>
      key.startsWith('@') && key !== '@value' ? [] : textsIn(value),
    );
  };
  try {
    let record: unknown = bytes && parseJson(bytes, 'JSON-LD', SOURCE_LIMITS);
    for (const wrapper of ['metadata', 'json-ld', 'JSON-LD'])
      if (isRecord(record) && wrapper in record) record = record[wrapper];
    if (!isRecord(record)) return undefined;
    return Object.entries(record).flatMap(([field, node]) =>
      field.startsWith('@') ? [] : textsIn(node).map((text) => ({ field, fields: [field], text })),
    );
  } catch {
    return undefined;
  }
}

const XML_RECORDS: Record<string, (root: XmlElement) => Value[]> = {
  // "xx" is "no language".
  UWMETADATA: (root) =>
    valuesAt(root, UWMETADATA, ({ name, text }) => (name === 'language' && text.trim() === 'xx' ? '' : text)),
  MODS: modsValues,
  DC: (root) => valuesAt(root, DUBLIN_CORE),
};

/** Those of its richest record that can be read. PHAIDRA and Islandora derive the others from that. */
export async function recordValuesOf(object: RawObject): Promise<ExpectedValue[]> {
  for (const record of ['JSON-LD', ...Object.keys(XML_RECORDS)]) {
    const datastream = datastreamOf(object, record);
    // One without Fedora's facts was made by the parser, of triples that are read as they are.
    if (datastream?.state !== 'Active' || !datastream.fedora) continue;
    const root = record === 'JSON-LD' ? undefined : await xmlOf(datastream);
    const values =
      record === 'JSON-LD'
        ? jsonLdValues(await datastream.kept?.bytes())
        : root && XML_RECORDS[record]?.(root);
    if (values) return values.map((value) => ({ ...value, record }));
  }
  return [];
}
