// The formats that PHAIDRA gives to aggregators, with what they demand and what simple Dublin Core holds.
import { agentsOf, type Identifier, issuedOf, languagesOf, licencesOf, type Text } from '../record-values.js';
import { firstDate } from '../work-date.js';
import { escapeXml } from '../xml.js';
import { type Described, element, XSI } from './described.js';
import { DC_NAMESPACES, dublinCoreOf } from './dublin-core.js';

export const OPENAIRE = {
  namespace: 'http://namespace.openaire.eu/schema/oaire/',
  schema: 'https://www.openaire.eu/schema/repo-lit/4.0/openaire.xsd',
};
export const EDM = {
  namespace: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#',
  schema: 'https://www.europeana.eu/schemas/edm/EDM.xsd',
};
export const LOM = {
  namespace: 'https://oer-repo.uibk.ac.at/lom',
  schema: 'https://w3id.org/oerbase/profiles/lomuibk/latest/schemas/lom-uibk.xsd',
};

/** By model: COAR's resource type and its label, and Europeana's type. */
const KINDS = new Map(
  Object.entries({
    Picture: ['c_c513', 'image', 'IMAGE'],
    Audio: ['c_18cc', 'sound', 'SOUND'],
    Video: ['c_12ce', 'video', 'VIDEO'],
    PDFDocument: ['c_18cf', 'text', 'TEXT'],
    Book: ['c_2f33', 'book', 'TEXT'],
  }),
);
const kindOf = ({ lineage }: Described): string[] =>
  lineage.map((id) => KINDS.get(id)).find(Boolean) ?? ['c_1843', 'other', 'TEXT'];

/** The types of identifier by scheme, as OpenAIRE's vocabulary spells them. */
const IDENTIFIER_TYPES = new Map(
  Object.entries({
    doi: 'DOI',
    hdl: 'Handle',
    urn: 'URN',
    uri: 'URL',
    isbn: 'ISBN',
    issn: 'ISSN',
    ark: 'ARK',
  }),
);
const typeOf = ({ scheme = 'local' }: Identifier): string => IDENTIFIER_TYPES.get(scheme) ?? scheme;

const each = (name: string, values: (Text | string)[]): string[] =>
  values.map((value) => element(name, value));
const group = (name: string, children: string[], attributes = ''): string =>
  children.length > 0 ? `<${name}${attributes && ` ${attributes}`}>${children.join('')}</${name}>` : '';

/** OpenAIRE's Guidelines for Literature Repositories, version 4. */
export function writeOpenAire(described: Described): string {
  const { record, label, url, file, created, isRestricted, openFrom, identifiers } = described;
  const dc = dublinCoreOf(record, described.fields, label, identifiers);
  const [type = '', typeName = '', family] = kindOf(described);
  const [access, accessName] = openFrom
    ? ['c_f1cf', 'embargoed']
    : isRestricted
      ? ['c_16ec', 'restricted']
      : ['c_abf2', 'open'];
  const accessUri = `http://purl.org/coar/access_right/${access}`;
  const dates = {
    Issued: firstDate([...issuedOf(record), ...dc.date]) ?? created.slice(0, 10),
    ...(openFrom && { Accepted: created.slice(0, 10), Available: openFrom.slice(0, 10) }),
  };
  const creators = agentsOf(record).creators.map(({ name, given, family: last }) =>
    group('datacite:creator', each('datacite:creatorName', [given && last ? `${last}, ${given}` : name])),
  );
  const children = [
    group('datacite:titles', each('datacite:title', dc.title)),
    group('datacite:creators', creators),
    group(
      'datacite:alternateIdentifiers',
      identifiers.map((one) =>
        element('datacite:alternateIdentifier', one.value, { alternateIdentifierType: typeOf(one) }),
      ),
    ),
    group(
      'datacite:dates',
      Object.entries(dates).map(([dateType, date]) => element('datacite:date', date, { dateType })),
    ),
    group('datacite:subjects', each('datacite:subject', dc.subject)),
    ...each('dc:language', languagesOf(record)),
    ...(['publisher', 'description', 'format', 'source'] as const).flatMap((name) =>
      each(`dc:${name}`, dc[name]),
    ),
    element('oaire:resourceType', typeName, {
      resourceTypeGeneral:
        family === 'TEXT' && typeName !== 'other' ? 'literature' : 'other research product',
      uri: `http://purl.org/coar/resource_type/${type}`,
    }),
    element('datacite:identifier', url, { identifierType: 'URL' }),
    element('datacite:rights', `${accessName} access`, { rightsURI: accessUri }),
    ...licencesOf(record)
      .slice(0, 1)
      .map((uri) => element('oaire:licenseCondition', uri, { uri })),
    file ? element('oaire:file', file.url, { accessRightsURI: accessUri, mimeType: file.mimeType }) : '',
  ];
  const { namespace, schema } = OPENAIRE;
  const root = `xmlns:oaire="${namespace}" xmlns:datacite="http://datacite.org/schema/kernel-4" ${DC_NAMESPACES} ${XSI} xsi:schemaLocation="${namespace} ${schema}"`;
  return group('oaire:resource', children, root);
}

/** The Europeana Data Model. */
export function writeEdm(described: Described): string {
  const { record, label, url, file, repository, identifiers } = described;
  const link = (name: string, target: string) => element(name, '', { 'rdf:resource': target });
  const about = (id: string) => `rdf:about="${escapeXml(id)}"`;
  const work = [
    ...Object.entries<Text[]>(dublinCoreOf(record, described.fields, label, identifiers)).flatMap(
      ([name, values]) => each(`dc:${name}`, values),
    ),
    element('edm:type', kindOf(described)[2] ?? ''),
  ];
  const aggregation = [
    link('edm:aggregatedCHO', url),
    element('edm:dataProvider', repository),
    link('edm:isShownAt', url),
    file ? link('edm:isShownBy', file.url) : '',
    element('edm:provider', repository),
    link('edm:rights', licencesOf(record)[0] ?? 'http://rightsstatements.org/vocab/CNE/1.0/'),
  ];
  const root = `xmlns:rdf="${EDM.namespace}" xmlns:edm="http://www.europeana.eu/schemas/edm/" xmlns:ore="http://www.openarchives.org/ore/terms/" ${DC_NAMESPACES}`;
  const parts = [
    group('edm:ProvidedCHO', work, about(url)),
    group('ore:Aggregation', aggregation, about(`${url}#aggregation`)),
  ];
  return group('rdf:RDF', parts, root);
}

/** Learning Object Metadata, in the profile of Austria's portal for open educational resources. */
export function writeLom({ record, fields, label, url, file, created, identifiers }: Described): string {
  const dc = dublinCoreOf(record, fields, label, identifiers);
  const worded = (name: string, values: (Text | string)[]) =>
    group(`lom:${name}`, each('lom:langstring', values));
  const term = (name: string, value: string) =>
    group(`lom:${name}`, [worded('source', ['LOMv1.0']), worded('value', [value])]);
  const authors = agentsOf(record).creators.map(({ name }) =>
    group(
      'lom:centity',
      each('lom:vcard', [
        `BEGIN:VCARD\nVERSION:3.0\nFN:${name.replace(/\s+/g, ' ').replace(/[\\,;]/g, '\\$&')}\nEND:VCARD`,
      ]),
    ),
  );
  const children = [
    group('lom:general', [
      ...[{ scheme: 'uri', value: url }, ...identifiers].map((one) =>
        group('lom:identifier', [element('lom:catalog', typeOf(one)), worded('entry', [one.value])]),
      ),
      worded('title', dc.title),
      ...each('lom:language', languagesOf(record)),
      worded('description', dc.description),
      ...dc.subject.map((subject) => worded('keyword', [subject])),
    ]),
    group('lom:lifecycle', [
      element('lom:datetime', created),
      authors.length > 0 ? group('lom:contribute', [term('role', 'Author'), ...authors]) : '',
    ]),
    group('lom:technical', [
      ...each('lom:format', file ? [file.mimeType] : []),
      element('lom:location', url),
    ]),
    group('lom:rights', [term('copyrightandotherrestrictions', 'yes'), worded('description', dc.rights)]),
  ];
  return group('lom:lom', children, `xmlns:lom="${LOM.namespace}"`);
}
