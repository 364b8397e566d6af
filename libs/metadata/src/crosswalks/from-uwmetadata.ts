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
  }),
);

const OLDER_ORDER = ['by', 'by-nc', 'by-nc-nd', 'by-nc-sa', 'by-nd', 'by-sa'];
const NEWER_ORDER = ['by', 'by-sa', 'by-nc', 'by-nd', 'by-nc-sa', 'by-nc-nd'];
const series = (first: number, order: string[], version: string) =>
  order.map(
    (kind, offset) => [first + offset, `http://creativecommons.org/licenses/${kind}/${version}/`] as const,
  );
const LICENCES = new Map<number, string>([
  ...series(2, OLDER_ORDER, '2.0/at'),
  [9, 'http://creativecommons.org/publicdomain/mark/1.0/'],
  ...series(10, OLDER_ORDER, '3.0/at'),
  ...series(16, OLDER_ORDER, '4.0'),
  ...series(22, NEWER_ORDER, '2.0'),
  ...series(28, NEWER_ORDER, '3.0'),
]);

/** A term is its number, or a URI that ends in it. */
const termOf = (elements: XmlElement[]): number => Number(/\d+$/.exec(textOf(elements[0]))?.[0]);

export function recordFromUwmetadata(root: XmlElement): DescriptiveRecord {
  const record = new RecordBuilder();
  const general = at(root, 'general');
  for (const [index, title] of tagged(at(general, 'title')).entries())
    record.title(title, at(general, 'subtitle').slice(index, index + 1));
  for (const title of tagged(at(general, 'alt_title'))) record.title(title, [], 'bf:ParallelTitle');
  for (const contribution of at(root, 'lifecycle/contribute')) {
    const role = ROLES.get(termOf(at(contribution, 'role'))) ?? 'ctb';
    for (const entity of at(contribution, 'entity')) {
      record.agent(role, 'schema:Person', {
        givenName: at(entity, 'firstname'),
        familyName: at(entity, 'lastname'),
      });
      // A number stands for a unit of the university, whose name is not in the record.
      const institution = at(entity, 'institution').filter((name) => !/^\d+$/.test(textOf(name)));
      if (!textOf(at(entity, 'lastname')[0]))
        record.agent(role, 'schema:Organization', { name: institution });
    }
  }
  record.labelled('bf:note', 'bf:Note', at(general, 'description'));
  record.labelled('dce:subject', 'skos:Concept', at(general, 'keyword'));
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
  record.strings('dcterms:issued', at(root, 'digitalbook/releaseyear'));
  record.publishers(at(root, 'digitalbook/publisher'));
  record.series(at(root, 'digitalbook/name_magazine'));
  return record.build();
}
