import { doiIn, normalizeIdentifier } from '../identifiers.js';
import { isWritableIri } from '../iris.js';
import type { DescriptiveRecord } from '../record.js';
import type { XmlElement } from '../xml.js';

/** The elements at a path such as `name/role`, in any namespace. */
export function at(from: XmlElement | XmlElement[], path: string): XmlElement[] {
  let found = Array.isArray(from) ? from : [from];
  for (const name of path.split('/')) {
    const next: XmlElement[] = [];
    for (const { children } of found) for (const child of children) if (child.name === name) next.push(child);
    found = next;
  }
  return found;
}

export const textOf = (element: XmlElement | undefined): string => element?.text.trim() ?? '';

/** JSON-LD text, with the element's language. Empty elements give none. */
export function tagged(elements: XmlElement[]): object[] {
  return elements
    .filter((element) => textOf(element))
    .map((element) => ({
      '@value': textOf(element),
      '@language': element.attributes.get('lang') ?? element.attributes.get('language'),
    }));
}

function matching(iris: (string | undefined)[]): object {
  const known = [...new Set(iris)].filter((iri) => iri !== undefined && isWritableIri(iri));
  return known.length > 0 ? { 'skos:exactMatch': known } : {};
}

/** Puts together a record in PHAIDRA's profile, for the incoming crosswalks. */
export class RecordBuilder {
  private readonly values = new Map<string, unknown[]>();

  add(key: string, values: unknown[]): void {
    const list = this.values.get(key) ?? [];
    for (const value of values) if (value) list.push(value);
    if (list.length > 0) this.values.set(key, list);
  }

  strings(key: string, elements: XmlElement[]): void {
    this.add(key, elements.map(textOf));
  }

  /** Concepts, notes and places: a node with a label, and with the IRI that MODS can give. */
  labelled(key: string, type: string, elements: XmlElement[]): void {
    this.add(
      key,
      elements.flatMap((element) =>
        tagged([element]).map((label) => ({
          '@type': type,
          'skos:prefLabel': [label],
          ...matching([element.attributes.get('valueURI')]),
        })),
      ),
    );
  }

  title(main: object | undefined, subtitles: XmlElement[] = [], type = 'bf:Title'): void {
    const subtitle = tagged(subtitles);
    this.add('dce:title', [
      main && {
        '@type': type,
        'bf:mainTitle': [main],
        ...(subtitle.length > 0 && { 'bf:subtitle': subtitle }),
      },
    ]);
  }

  agent(
    role: string,
    type: string | undefined,
    parts: { name?: XmlElement[]; givenName?: XmlElement[]; familyName?: XmlElement[] },
    iris: (string | undefined)[] = [],
  ): void {
    const named = Object.entries(parts).flatMap(([key, elements]) => {
      const value = elements.map(textOf).filter(Boolean).join(', ');
      return value ? [[`schema:${key}`, [{ '@value': value }]] as const] : [];
    });
    if (named.length > 0)
      this.add(`role:${role}`, [{ '@type': type, ...Object.fromEntries(named), ...matching(iris) }]);
  }

  publishers(elements: XmlElement[], places: XmlElement[] = []): void {
    const where = tagged(places).map((label) => ({ '@type': 'schema:Place', 'skos:prefLabel': [label] }));
    const agents = tagged(elements).map((name) => ({
      '@type': 'schema:Organization',
      'schema:name': [name],
    }));
    this.add('bf:provisionActivity', [
      agents.length + where.length > 0 && {
        '@type': 'bf:Publication',
        'bf:agent': agents,
        ...(where.length > 0 && { 'bf:place': where }),
      },
    ]);
  }

  series(elements: XmlElement[]): void {
    const work = (title: object) => ({
      '@type': 'schema:CreativeWork',
      'dce:title': [{ '@type': 'bf:Title', 'bf:mainTitle': [title] }],
    });
    this.add('rdau:P60193', tagged(elements).map(work));
  }

  identifier(declared: string | undefined, element: XmlElement | undefined): void {
    const typed = { scheme: declared, value: textOf(element) };
    const { scheme, value } = doiIn([normalizeIdentifier(typed)]) ?? typed;
    this.add('rdam:P30004', [
      value && { '@type': scheme && `ids:${scheme.toLowerCase().replace(/\W+/g, '-')}`, '@value': value },
    ]);
  }

  /** An address is a licence; anything else is a statement. */
  rights(elements: XmlElement[]): void {
    const isAddress = (element: XmlElement) => /^https?:\/\/\S+$/.test(textOf(element));
    this.strings('edm:rights', elements.filter(isAddress));
    this.add('dce:rights', tagged(elements.filter((element) => !isAddress(element))));
  }

  build(): DescriptiveRecord {
    return Object.fromEntries(this.values);
  }
}
