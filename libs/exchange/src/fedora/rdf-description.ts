import { OAI_DC, tag, xmlDocument } from '@scrinium/metadata';
import { messageOf, PREDICATES, type Relation } from '@scrinium/model';
import type { Quad } from 'n3';
import { unusable } from '../source/source.js';

const DC = 'http://purl.org/dc/elements/1.1/';
const DC_ELEMENT =
  /^http:\/\/purl\.org\/dc\/(?:elements\/1\.1|terms)\/(title|creator|subject|description|publisher|contributor|date|type|format|identifier|source|language|relation|coverage|rights)$/;
const TITLES = [`${DC}title`, 'http://purl.org/dc/terms/title', 'http://www.w3.org/2000/01/rdf-schema#label'];
const PLAIN = 'http://www.w3.org/2001/XMLSchema#string';

/** A resource's N-Triples. Properties and Dublin Core are taken out, and the remaining triples become its relations. */
export class Description {
  private constructor(
    private readonly id: string,
    readonly bytes: Buffer,
    private quads: Quad[],
  ) {}

  static async of(id: string, bytes: Buffer = Buffer.alloc(0)): Promise<Description> {
    const { Parser } = await import('n3');
    try {
      // N-Triples are parsed as Turtle, which also takes the relative IRIs that Fedora lets through.
      return new Description(id, bytes, new Parser({ format: 'Turtle' }).parse(bytes.toString()));
    } catch (error) {
      throw unusable(`The RDF of ${id} cannot be read: ${messageOf(error)}`);
    }
  }

  /** Whether the triples hold what relations cannot: other subjects, blank nodes, languages or datatypes. */
  get hasMoreThanRelations(): boolean {
    return this.quads.some(
      ({ subject, object }) =>
        subject.value !== this.id ||
        object.termType === 'BlankNode' ||
        (object.termType === 'Literal' && object.datatype.value !== PLAIN),
    );
  }

  take(predicate: string): string | undefined {
    return this.takeAll((quad) => quad.predicate.value === predicate)[0]?.object.value;
  }

  title(): string | undefined {
    return TITLES.flatMap((name) => this.own().filter(({ predicate }) => predicate.value === name))[0]?.object
      .value;
  }

  /** Takes out the Dublin Core triples, as a DC record; undefined if there are none. */
  takeDublinCore(): Buffer | undefined {
    const elements = this.takeAll(
      ({ predicate, object }) =>
        object.termType === 'Literal' &&
        DC_ELEMENT.test(predicate.value) &&
        predicate.value !== PREDICATES.identifier,
    ).map(({ predicate, object }) => {
      const language = object.termType === 'Literal' && object.language;
      return tag(
        predicate.value.replace(DC_ELEMENT, 'dc:$1'),
        object.value,
        language ? { 'xml:lang': language } : {},
      );
    });
    if (elements.length === 0) return undefined;
    return Buffer.from(
      xmlDocument(tag('oai_dc:dc', elements), `xmlns:oai_dc="${OAI_DC.namespace}" xmlns:dc="${DC}"`),
    );
  }

  relations(): Relation[] {
    return this.own().map(({ predicate, object }) => ({
      predicate: predicate.value,
      object: object.value,
      ...(object.termType !== 'NamedNode' && { literal: true }),
    }));
  }

  private own(): Quad[] {
    return this.quads.filter(({ subject }) => subject.value === this.id);
  }

  private takeAll(wanted: (quad: Quad) => boolean): Quad[] {
    const taken = new Set(this.own().filter(wanted));
    this.quads = this.quads.filter((quad) => !taken.has(quad));
    return [...taken];
  }
}
