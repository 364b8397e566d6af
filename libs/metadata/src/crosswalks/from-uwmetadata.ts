import type { DescriptiveRecord } from '../record.js';
import type { XmlElement } from '../xml.js';
import { at, RecordBuilder, tagged, textOf } from './record-builder.js';

// UWMETADATA names roles, licences and kinds of identifier by their numbers in PHAIDRA's vocabularies.
const ROLES = new Map(
  Object.entries({
    aut: [46, 1552095],
    pbl: [47],
    edt: [52, 1562631],
    art: [10867],
    pht: [10869],
    advisor: [1552167, 1557136],
    digitiser: [1552154],
    ctg: [1557107],
    cmp: [1557109],
    dte: [1557114],
    ill: [1557119],
    egr: [1557120],
    prt: [1557141],
    drt: [1561179],
    drm: [1561182],
    ltg: [1561222],
    uploader: [1557146],
  }).flatMap(([role, numbers]) => numbers.map((number) => [number, role] as const)),
);
const SCHEMES = new Map(
  Object.entries({
    1552099: 'doi',
    1552100: 'isbn',
    1552101: 'issn',
    1552255: 'issn',
    1552256: 'issn',
    1552102: 'uri',
    1552103: 'urn',
    1552104: 'ismn',
    1552151: 'acnumber',
  }),
);

const OLDER_ORDER = ['by', 'by-nc', 'by-nc-nd', 'by-nc-sa', 'by-nd', 'by-sa'];
const NEWER_ORDER = ['by', 'by-sa', 'by-nc', 'by-nd', 'by-nc-sa', 'by-nc-nd'];
const series = (first: number, order: string[], version: string) =>
  order.map(
    (kind, offset) => [first + offset, `http://creativecommons.org/licenses/${kind}/${version}/`] as const,
  );
const LICENCES = new Map<number, string>([
  [1, 'http://rightsstatements.org/vocab/InC/1.0/'],
  ...series(2, OLDER_ORDER, '2.0/at'),
  [8, 'http://www.gnu.org/licenses/gpl-3.0.txt'],
  [9, 'http://creativecommons.org/publicdomain/mark/1.0/'],
  ...series(10, OLDER_ORDER, '3.0/at'),
  ...series(16, OLDER_ORDER, '4.0'),
  ...series(22, NEWER_ORDER, '2.0'),
  ...series(28, NEWER_ORDER, '3.0'),
]);

const CLASSIFICATIONS = 'http://phaidra.univie.ac.at/XML/metadata/lom/V1.0/classification';

/** A term is its number, or a URI that ends in it. */
const termOf = (elements: XmlElement[]): number => Number(/\d+$/.exec(textOf(elements[0]))?.[0]);

const roleOf = (contribution: XmlElement): string => ROLES.get(termOf(at(contribution, 'role'))) ?? 'ctb';

/** Repeated elements are ordered by their `seq`, not by their place. */
function inSequence(elements: XmlElement[]): XmlElement[] {
  const placeOf = ({ attributes }: XmlElement) => Number(attributes.get('seq')) || 0;
  return elements.toSorted((a, b) => placeOf(a) - placeOf(b));
}

export function recordFromUwmetadata(root: XmlElement): DescriptiveRecord {
  const record = new RecordBuilder();
  const general = at(root, 'general');
  for (const [index, title] of tagged(at(general, 'title')).entries())
    record.title(title, at(general, 'subtitle').slice(index, index + 1));
  for (const title of tagged(at(general, 'alt_title'))) record.title(title, [], 'bf:ParallelTitle');
  // The lifecycle is that of the digital object, and the provenience that of its original.
  const lifecycle = inSequence(at(root, 'lifecycle/contribute'));
  const provenience = inSequence(at(root, 'provenience/contribute'));
  addAgents(record, [...lifecycle, ...provenience]);
  record.strings('dcterms:issued', at(root, 'digitalbook/releaseyear'));
  addDates(record, [...provenience, ...lifecycle]);
  record.strings('dcterms:temporal', at(provenience, 'chronological'));
  record.labelled('dcterms:spatial', 'schema:Place', at(provenience, 'location'));
  record.labelled('dcterms:provenance', 'dcterms:ProvenanceStatement', at(provenience, 'comment'));
  record.labelled('bf:note', 'bf:Note', at(general, 'description'));
  record.labelled('dce:subject', 'skos:Concept', at(general, 'keyword'));
  addClassifications(record, at(root, 'classification'));
  record.add('dce:coverage', tagged(at(general, 'coverage')));
  // "xx" is "no language".
  record.strings(
    'dcterms:language',
    at(general, 'language').filter((language) => textOf(language) !== 'xx'),
  );
  for (const id of at(general, 'identifiers'))
    record.identifier(SCHEMES.get(String(termOf(at(id, 'resource')))), at(id, 'identifier')[0]);
  record.strings('ebucore:hasMimeType', at(root, 'technical/format'));
  record.add('edm:rights', [LICENCES.get(termOf(at(root, 'rights/license')))]);
  record.add('dce:rights', tagged(at(root, 'rights/description')));
  record.publishers(at(root, 'digitalbook/publisher'));
  record.series(at(root, 'digitalbook/name_magazine'));
  return record.build();
}

function addAgents(record: RecordBuilder, contributions: XmlElement[]): void {
  const added = new Set<string>();
  for (const contribution of contributions) {
    const role = roleOf(contribution);
    for (const entity of inSequence(at(contribution, 'entity'))) {
      const givenName = at(entity, 'firstname');
      const familyName = at(entity, 'lastname');
      // A number stands for a unit of the university, whose name is not in the record.
      const institution = at(entity, 'institution').filter((name) => !/^\d+$/.test(textOf(name)));
      const name = textOf(familyName[0]) ? [] : institution;
      // The author of the original is often named as that of the digital object too.
      const key = JSON.stringify([role, ...[givenName, familyName, name].map(([part]) => textOf(part))]);
      if (added.has(key)) continue;
      added.add(key);
      record.agent(role, 'schema:Person', { givenName, familyName });
      record.agent(role, 'schema:Organization', { name });
    }
  }
}

/** An object is cited and sorted by its first date, so an author's comes first. A scan or an upload does not date the work. */
function addDates(record: RecordBuilder, contributions: XmlElement[]): void {
  const datesOf = (isWanted: (role: string) => boolean) => [
    ...new Set(contributions.filter((one) => isWanted(roleOf(one))).flatMap(datesIn)),
  ];
  const authors = datesOf((role) => role === 'aut');
  const others = datesOf((role) => !['pbl', 'digitiser', 'uploader'].includes(role));
  record.add('dcterms:date', [...new Set([...authors, ...others])]);
  record.add(
    'dcterms:issued',
    datesOf((role) => role === 'pbl'),
  );
}

/** A period is written as an interval, which is open at the start if only its end is known. */
function datesIn(contribution: XmlElement): string[] {
  const from = textOf(at(contribution, 'date_from')[0]);
  const until = textOf(at(contribution, 'date_to')[0]);
  const period = until && until !== from ? `${from || '..'}/${until}` : from;
  return [...at(contribution, 'date').map(textOf), period].filter(Boolean);
}

/** A taxon's name is only in PHAIDRA's database, so its label gives the numbers by which it can be looked up there. */
function addClassifications(record: RecordBuilder, classifications: XmlElement[]): void {
  for (const path of at(classifications, 'taxonpath')) {
    const source = termOf(at(path, 'source'));
    // The path runs from the broadest taxon to the one that is meant.
    const taxon = termOf(inSequence(at(path, 'taxon').filter(textOf)).slice(-1));
    if (Number.isNaN(source) || Number.isNaN(taxon)) continue;
    record.add('dcterms:subject', [
      {
        '@type': 'skos:Concept',
        'skos:prefLabel': [{ '@value': `Classification ${source}, taxon ${taxon}` }],
        'skos:exactMatch': [`${CLASSIFICATIONS}/cls_${source}/${taxon}`],
      },
    ]);
  }
  record.labelled('dce:subject', 'skos:Concept', at(classifications, 'keyword'));
  record.labelled('bf:note', 'bf:Note', at(classifications, 'description'));
}
