import { SHIPPED_FIELDS } from '../../../../test/harness/fields.js';
import { dublinCoreOf } from './dublin-core.js';
import { recordIn } from './older-records.js';

const LIMITS = { metadataBytes: 100_000, metadataDepth: 20 };
const recordOf = (xml) => recordIn('UWMETADATA', Buffer.from(`<uwmetadata>${xml}</uwmetadata>`), LIMITS);
const valuesOf = (xml, element) =>
  dublinCoreOf(recordOf(xml), SHIPPED_FIELDS, '', [])[element].map(({ value }) => value);

const contribution = (role, rest, seq = 0) =>
  `<contribute seq="${seq}"><role>${role}</role>${rest}</contribute>`;
const entity = (name) => `<entity><lastname>${name}</lastname></entity>`;
const lifecycle = (...contributions) => `<lifecycle>${contributions.join('')}</lifecycle>`;
const provenience = (...contributions) => `<provenience>${contributions.join('')}</provenience>`;

test.each([
  ['1', 'http://rightsstatements.org/vocab/InC/1.0/'],
  [
    'http://phaidra.univie.ac.at/XML/metadata/lom/V1.0/voc_21/1',
    'http://rightsstatements.org/vocab/InC/1.0/',
  ],
  ['7', 'http://creativecommons.org/licenses/by-sa/2.0/at/'],
  ['8', 'http://www.gnu.org/licenses/gpl-3.0.txt'],
  ['18', 'http://creativecommons.org/licenses/by-nc-nd/4.0/'],
  ['33', 'http://creativecommons.org/licenses/by-nc-nd/3.0/'],
])('licence %s is %s', (term, url) => {
  expect(valuesOf(`<rights><license>${term}</license></rights>`, 'rights')).toEqual([url]);
});

test('the authors of the object and of its original come in their sequence, each once', () => {
  const xml =
    lifecycle(contribution(46, entity('Second'), 10), contribution(46, entity('First'), 2)) +
    provenience(
      contribution(1552095, entity('Third') + entity('First')),
      contribution(10868, entity('Donor')),
    );
  expect(valuesOf(xml, 'creator')).toEqual(['First', 'Second', 'Third']);
  expect(valuesOf(xml, 'contributor')).toEqual(['Donor']);
});

test.each([
  ['a contribution', lifecycle(contribution(46, '<date>1931-05-01</date>')), ['1931-05-01']],
  [
    'an original, before that of its copy',
    lifecycle(contribution(46, '<date>2009</date>')) +
      provenience(contribution(1552095, '<date_from>1890</date_from><date_to>1895</date_to>')),
    ['1890/1895', '2009'],
  ],
  [
    "an author, before a donor's",
    provenience(
      contribution(10868, '<date_to>1980</date_to>'),
      contribution(1552095, '<date_from>1890</date_from>'),
    ),
    ['1890', '../1980'],
  ],
  ['a publisher', lifecycle(contribution(47, '<date>1950</date>')), ['1950']],
  [
    'a scan or an upload',
    lifecycle(contribution(1552154, '<date>2009</date>'), '<upload_date>2010</upload_date>'),
    [],
  ],
])('the date of %s', (_name, xml, dates) => {
  expect(valuesOf(xml, 'date')).toEqual(dates);
});

test('a classification gives its keywords, its description and its last taxon', () => {
  const xml = `<classification>
    <taxonpath><source>5</source><taxon seq="1">17954</taxon><taxon seq="0">17180</taxon></taxonpath>
    <taxonpath><source>6</source><taxon seq="0"/></taxonpath>
    <description language="en">By the catalogue</description><keyword language="en">Mills</keyword>
  </classification>`;
  expect(valuesOf(xml, 'subject')).toEqual(['Classification 5, taxon 17954', 'Mills']);
  expect(valuesOf(xml, 'description')).toEqual(['By the catalogue']);
  expect(recordOf(xml)['dcterms:subject'][0]['skos:exactMatch']).toEqual([
    'http://phaidra.univie.ac.at/XML/metadata/lom/V1.0/classification/cls_5/17954',
  ]);
});
