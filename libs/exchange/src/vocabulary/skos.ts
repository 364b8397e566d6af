import { once } from 'node:events';
import type { Quad } from '@rdfjs/types';
import {
  because,
  type Concept,
  isIri,
  type Label,
  labelIn,
  messageOf,
  quoted,
  recordLanguageOf,
} from '@scrinium/model';
import { invalidVocabulary, labelOf, labelsOf, type ReadConcepts } from './concepts.js';

const SKOS = 'http://www.w3.org/2004/02/skos/core#';
const XL = 'http://www.w3.org/2008/05/skos-xl#';
/** Stands in for the file's address, so that a relative IRI can be told. */
const NO_BASE = 'relative:/';

const PROPERTIES = {
  'http://www.w3.org/1999/02/22-rdf-syntax-ns#type': 'type',
  'http://www.w3.org/2002/07/owl#deprecated': 'deprecated',
  'http://www.w3.org/2000/01/rdf-schema#label': 'title',
  'http://purl.org/dc/terms/title': 'title',
  'http://purl.org/dc/elements/1.1/title': 'title',
  [`${SKOS}prefLabel`]: 'label',
  [`${SKOS}altLabel`]: 'altLabel',
  [`${SKOS}hiddenLabel`]: 'altLabel',
  [`${SKOS}notation`]: 'notation',
  [`${SKOS}broader`]: 'broader',
  [`${SKOS}inScheme`]: 'scheme',
  [`${SKOS}topConceptOf`]: 'scheme',
  [`${XL}prefLabel`]: 'label',
  [`${XL}altLabel`]: 'altLabel',
  [`${XL}hiddenLabel`]: 'altLabel',
  [`${XL}literalForm`]: 'literalForm',
} as const;
type Property = (typeof PROPERTIES)[keyof typeof PROPERTIES];
const PROPERTY_OF = new Map<string, Property>(Object.entries(PROPERTIES));

/** The objects of one subject's statements. */
type Resource = Partial<Record<Property, Quad['object'][]>>;

export type RdfSyntax = 'Turtle' | 'RDF/XML';

/** Neither parser fetches anything: imports, external entities and other addresses are only text to them. */
async function parse(text: string, syntax: RdfSyntax, take: (quad: Quad) => void): Promise<void> {
  if (syntax === 'Turtle') {
    const { Parser } = await import('n3');
    return new Promise((resolve, reject) => {
      new Parser({ format: 'Turtle', baseIRI: NO_BASE }).parse(
        text,
        (error: Error | null, quad: Quad | null) => {
          if (error) reject(error);
          else if (quad) take(quad);
          else resolve();
        },
      );
    });
  }
  const { RdfXmlParser } = await import('rdfxml-streaming-parser');
  const options = { baseIRI: NO_BASE, trackPosition: true, allowDuplicateRdfIds: true, validateUri: false };
  const parser = new RdfXmlParser(options);
  // The parser goes on after an error, and may report more.
  parser.on('data', take).on('error', () => undefined);
  const ended = once(parser, 'end');
  parser.end(text);
  await ended;
  // The parser does not notice that a document breaks off.
  const root = /<([\w.:-]+)[\s>]/.exec(text.slice(0, 100_000).replace(/<!--.*?-->/gs, ''))?.[1] ?? '';
  if (!text.slice(-100_000).includes(`</${root}`)) throw new Error(`it ends before </${root}>.`);
}

async function resourcesIn(text: string, syntax: RdfSyntax): Promise<Map<string, Resource>> {
  const resources = new Map<string, Resource>();
  try {
    await parse(text, syntax, ({ subject, predicate, object }) => {
      const property = PROPERTY_OF.get(predicate.value);
      if (!property) return;
      const resource = resources.get(subject.value) ?? {};
      (resource[property] ??= []).push(object);
      resources.set(subject.value, resource);
    });
  } catch (error) {
    const fault = messageOf(error).slice(0, 300);
    throw invalidVocabulary(
      `It cannot be read as ${syntax}: ${fault}`,
      because('vocabulary-syntax', { syntax, fault }),
    );
  }
  return resources;
}

const hasType = ({ type = [] }: Resource, ...names: string[]): boolean =>
  type.some(({ value }) => names.some((name) => value === SKOS + name));

/** Files leave out the type where SKOS implies it. */
function isConcept(resource: Resource): boolean {
  if (resource.deprecated?.some(({ value }) => value === 'true' || value === '1')) return false;
  if (hasType(resource, 'Concept')) return true;
  if (!resource.label || hasType(resource, 'ConceptScheme', 'Collection', 'OrderedCollection')) return false;
  return !resource.type || Boolean(resource.scheme ?? resource.broader);
}

/** The concepts of a SKOS file that are not deprecated, in the order of their labels. `language` is that of the main labels, and of any that state none. */
export async function readSkos(
  text: string,
  syntax: RdfSyntax,
  language: string | undefined,
): Promise<ReadConcepts> {
  const resources = await resourcesIn(text, syntax);
  const labels = (objects: Quad['object'][] = []): Label[] =>
    objects
      .flatMap((one) => (one.termType === 'Literal' ? one : (resources.get(one.value)?.literalForm ?? [])))
      .flatMap((one) => (one.termType === 'Literal' && labelOf(one.value, one.language || language)) || []);

  const concepts: Concept[] = [];
  let title: string | undefined;
  for (const [name, resource] of resources) {
    if (hasType(resource, 'ConceptScheme'))
      title ??= labelIn({ labels: labels(resource.label ?? resource.title) }, 'eng').text || undefined;
    const preferred = isConcept(resource) ? labels(resource.label ?? resource.title) : [];
    if (preferred.length === 0) continue;
    if (name.startsWith(NO_BASE)) {
      const relative = name.slice(NO_BASE.length);
      throw invalidVocabulary(
        `The concept ${quoted(relative)} has a relative IRI. State a base, with @base or xml:base.`,
        because('vocabulary-relative-iri', { text: relative }),
      );
    }
    const main = labelIn({ labels: preferred }, recordLanguageOf(language ?? 'en'));
    concepts.push({
      ...labelsOf([main, ...preferred], labels(resource.altLabel)),
      iri: isIri(name) ? name : undefined,
      code: labels(resource.notation)[0]?.text,
      broader: resource.broader?.[0]?.value,
    });
  }
  const { compare } = new Intl.Collator('en', { numeric: true });
  const filed = concepts.map((concept) => ({ concept, key: labelIn(concept, undefined).text }));
  return { title, concepts: filed.sort((a, b) => compare(a.key, b.key)).map(({ concept }) => concept) };
}
