// The Europeana Data Model, as providers deliver it.
import { languageTag } from '../language-tag.js';
import { languagesOf, publishersOf, type Text, texts, textsUnder } from '../record-values.js';
import { type Medium, mediumOfFiles } from './coar.js';
import { type Named, namedAgent, namedAs, namedIn, peopleOf } from './concepts.js';
import { element, elementsOf, givenLabelOf, type Offered, typesOf, type Work, wrapped } from './described.js';
import { DC_NAMESPACES, dublinCoreOf } from './dublin-core.js';
import { europeanaRightsOf } from './europeana-rights.js';

export const EDM = {
  namespace: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#',
  schema: 'https://www.europeana.eu/schemas/edm/EDM.xsd',
};

const NAMESPACES = Object.entries({
  rdf: EDM.namespace,
  edm: 'http://www.europeana.eu/schemas/edm/',
  ore: 'http://www.openarchives.org/ore/terms/',
  skos: 'http://www.w3.org/2004/02/skos/core#',
  wgs84_pos: 'http://www.w3.org/2003/01/geo/wgs84_pos#',
  svcs: 'http://rdfs.org/sioc/services#',
  doap: 'http://usefulinc.com/ns/doap#',
})
  .map(([prefix, namespace]) => `xmlns:${prefix}="${namespace}"`)
  .join(' ');

const TYPES: Partial<Record<Medium, string>> = { image: 'IMAGE', sound: 'SOUND', video: 'VIDEO' };

export const edmTypeOf = (work: Work): string => TYPES[mediumOfFiles(work)] ?? 'TEXT';

/** As codes, or else as the record words them. */
export function edmLanguagesOf(work: Work): (Text | string)[] {
  const codes = languagesOf(work.record);
  return codes.length > 0 ? codes : namedAs(work, 'language').flatMap(({ labels }) => labels);
}

/** A value, the property that it stands under, and the class that describes it if it has an IRI. */
interface Link {
  property: string;
  kind: string;
  value: Named;
}

const linksTo = (property: string, kind: string, values: Named[]): Link[] =>
  values.filter(({ labels, iri }) => labels[0] ?? iri).map((value) => ({ property, kind, value }));

/** Its types, subjects, places and periods. Europeana demands at least one. */
export function edmTopicsOf(work: Work): Link[] {
  const types = linksTo('dc:type', 'skos:Concept', namedAs(work, 'type'));
  return [
    ...(types.length > 0 ? types : linksTo('dc:type', 'skos:Concept', namedIn([typesOf(work).dcmi]))),
    ...linksTo('dc:subject', 'skos:Concept', namedAs(work, 'subject')),
    ...linksTo('dcterms:spatial', 'edm:Place', namedAs(work, 'spatial')),
    ...linksTo('dcterms:temporal', 'edm:TimeSpan', namedAs(work, 'temporal')),
  ];
}

const link = (name: string, target: string | undefined): string =>
  target === undefined ? '' : element(name, '', { 'rdf:resource': target });
const resource = (name: string, id: string, children: (string | undefined)[]): string =>
  wrapped(name, children, { 'rdf:about': id });

/** One for each IRI, with one preferred label in each language. */
function contextOf(links: Link[]): string[] {
  const described = links.filter(({ value }) => value.labels.length > 0);
  return [...new Map(described.map((one) => [one.value.iri, one]))].map(([iri, { kind, value }]) => {
    const { labels, point } = value;
    const preferred = new Map(labels.toReversed().map((label) => [languageTag(label.language), label]));
    const degrees = kind === 'edm:Place' ? point : undefined;
    return iri === undefined
      ? ''
      : resource(kind, iri, [
          degrees &&
            element('wgs84_pos:lat', degrees.latitude) + element('wgs84_pos:long', degrees.longitude),
          ...elementsOf('skos:prefLabel', [...preferred.values()].reverse()),
        ]);
  });
}

function webResourcesOf({ files, manifest }: Offered): string[] {
  return files.flatMap(({ url, mimeType, imageService }) => [
    resource('edm:WebResource', url, [
      element('dc:format', mimeType),
      link('dcterms:isReferencedBy', imageService && manifest),
      link('svcs:has_service', imageService),
    ]),
    imageService === undefined
      ? ''
      : resource('svcs:Service', imageService, [
          link('dcterms:conformsTo', 'http://iiif.io/api/image'),
          link('doap:implements', 'http://iiif.io/api/image/3/level2.json'),
        ]),
  ]);
}

export function writeEdm(offered: Offered): string {
  const { record, fields, url, files, partOf, editions, repository, identifiers } = offered;
  const dc = dublinCoreOf(record, fields, givenLabelOf(offered), identifiers);
  const { creators, contributors } = peopleOf(offered);
  const links = [
    ...linksTo('dc:creator', 'edm:Agent', creators.map(namedAgent)),
    ...linksTo('dc:contributor', 'edm:Agent', contributors.map(namedAgent)),
    ...linksTo('dc:publisher', 'edm:Agent', publishersOf(record).map(namedAgent)),
    ...edmTopicsOf(offered),
  ];
  const labelsAs = (term: string) => namedAs(offered, term).flatMap(({ labels }) => labels);
  const work = [
    ...(['title', 'description', 'date', 'format', 'source', 'relation', 'rights'] as const).flatMap((name) =>
      elementsOf(`dc:${name}`, dc[name]),
    ),
    ...elementsOf('dc:identifier', [...dc.identifier, ...texts([url])]),
    ...elementsOf('dc:language', edmLanguagesOf(offered)),
    ...elementsOf('dc:coverage', labelsAs('coverage')),
    ...links.flatMap(({ property, value: { iri, labels } }) =>
      iri === undefined ? elementsOf(property, labels) : link(property, iri),
    ),
    ...['created', 'issued'].flatMap((term) => elementsOf(`dcterms:${term}`, labelsAs(term))),
    ...elementsOf('dcterms:extent', textsUnder(record, 'rdau:P60550')),
    ...elementsOf('dcterms:medium', textsUnder(record, 'rdau:P60048', 'vra:material')),
    ...partOf.map((holder) => link('dcterms:isPartOf', holder)),
    ...editions.map((one) => link(one.isLater ? 'dcterms:isReplacedBy' : 'dcterms:replaces', one.url)),
    element('edm:type', edmTypeOf(offered)),
  ];
  const [first, ...further] = files;
  const aggregation = [
    link('edm:aggregatedCHO', url),
    element('edm:dataProvider', repository),
    ...further.map((file) => link('edm:hasView', file.url)),
    link('edm:isShownAt', url),
    link('edm:isShownBy', first?.url),
    link('edm:object', first?.preview),
    element('edm:provider', repository),
    link('edm:rights', europeanaRightsOf(record)),
  ];
  const parts = [
    resource('edm:ProvidedCHO', url, work),
    ...webResourcesOf(offered),
    ...contextOf(links),
    resource('ore:Aggregation', `${url}#aggregation`, aggregation),
  ];
  const root = `${NAMESPACES} ${DC_NAMESPACES}`;
  return `<rdf:RDF ${root}>${parts.join('')}</rdf:RDF>`;
}
