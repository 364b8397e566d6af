import { doiIn } from '../identifiers.js';
import {
  abstractsOf,
  agentsOf,
  issuedOf,
  languagesOf,
  licencesOf,
  publishersOf,
  texts,
  textsUnder,
} from '../record-values.js';
import { firstDate } from '../work-date.js';
import {
  fundingElements,
  geoLocationElements,
  personElement,
  relationElements,
  subjectElements,
  titleElements,
} from './datacite-elements.js';
import { accessOf, type Described, element, typesOf, wrapped, XSI } from './described.js';
import { dublinCoreOf } from './dublin-core.js';

export const DATACITE = {
  namespace: 'http://datacite.org/schema/kernel-4',
  schema: 'http://schema.datacite.org/meta/kernel-4.5/metadata.xsd',
};

const DATE_TYPES = {
  'dcterms:created': 'Created',
  'dcterms:modified': 'Updated',
  'dcterms:available': 'Available',
  'dcterms:valid': 'Valid',
  'dcterms:dateAccepted': 'Accepted',
  'dcterms:dateCopyrighted': 'Copyrighted',
  'dcterms:dateSubmitted': 'Submitted',
  'dcterms:date': 'Other',
};

/** A wrapper element, which is left out if it has no children. */
const group = (name: string, children: string[]): string[] =>
  children.length > 0 ? [wrapped(name, children)] : [];

function dates({ record, openFrom }: Described): string[] {
  const typed = Object.entries(DATE_TYPES).map(([key, dateType]) => ({
    dateType,
    values: textsUnder(record, key),
  }));
  return [
    ...typed,
    { dateType: 'Issued', values: issuedOf(record) },
    { dateType: 'Available', values: texts([openFrom?.slice(0, 10)]) },
  ].flatMap(({ dateType, values }) => values.map(({ value }) => element('date', value, { dateType })));
}

/** DataCite 4.5. What it demands and the record lacks comes from the repository, or is `(:unav)`. */
export function writeDataCite(described: Described): string {
  const { record, pid, url, created, repository, identifiers } = described;
  const dc = dublinCoreOf(record, described.fields, '', identifiers);
  const { creators, contributors } = agentsOf(record);
  const doi = doiIn(identifiers);
  const others = [
    { scheme: 'PID', value: pid },
    ...(doi ? [{ scheme: 'URL', value: url }] : []),
    ...identifiers.filter((one) => one !== doi),
  ];
  const licences = licencesOf(record);
  const abstracts = abstractsOf(record).map(({ value }) => value);
  const children = [
    element('identifier', doi?.value ?? url, {
      identifierType: doi ? 'DOI' : 'URL',
    }),
    group(
      'creators',
      creators.length > 0
        ? creators.map((one) => personElement('creator', one))
        : group('creator', [element('creatorName', '(:unav)')]),
    ),
    group('titles', titleElements(described)),
    element(
      'publisher',
      (publishersOf(record)[0] ?? contributors.find(({ role }) => role === 'pbl'))?.name ?? repository,
    ),
    element('publicationYear', (firstDate([...issuedOf(record), ...dc.date]) ?? created).slice(0, 4)),
    element('resourceType', dc.type.at(-1)?.value ?? described.lineage[0] ?? '', {
      resourceTypeGeneral: typesOf(described).dataCite,
    }),
    group('subjects', subjectElements(described)),
    group(
      'contributors',
      contributors.map((one) => personElement('contributor', one)),
    ),
    group('dates', dates(described)),
    languagesOf(record)
      .slice(0, 1)
      .map((language) => element('language', language)),
    group(
      'alternateIdentifiers',
      others.map(({ scheme = 'local', value }) =>
        element('alternateIdentifier', value, { alternateIdentifierType: scheme }),
      ),
    ),
    group('relatedIdentifiers', relationElements(described, '', 'IsObsoletedBy')),
    group(
      'formats',
      dc.format.map(({ value }) => element('format', value)),
    ),
    group('rightsList', [
      ...dc.rights.map((text) =>
        element('rights', text, { rightsURI: licences.includes(text.value) ? text.value : undefined }),
      ),
      element('rights', '', { rightsURI: accessOf(described) }),
    ]),
    group(
      'descriptions',
      dc.description.map((text) =>
        element('description', text, {
          descriptionType: abstracts.includes(text.value) ? 'Abstract' : 'Other',
        }),
      ),
    ),
    group('geoLocations', geoLocationElements(described)),
    group('fundingReferences', fundingElements(described)),
  ];
  const { namespace, schema } = DATACITE;
  return `<resource xmlns="${namespace}" ${XSI} xsi:schemaLocation="${namespace} ${schema}">\n  ${children.flat().join('\n  ')}\n</resource>`;
}
