import type { Field } from '@scrinium/model';
import type { ObjectIdentifier } from '../identifiers.js';
import type { DescriptiveRecord } from '../record.js';
import { languageTag } from '../language-tag.js';
import { type Identifier, type Text } from '../record-values.js';
import { escapeXml } from '../xml.js';

/** What the outgoing crosswalks are told about an object. */
export interface Described {
  pid: string;
  /** The object's persistent link. */
  url: string;
  label: string;
  /** The object's model, then that model's parents. */
  lineage: string[];
  created: string;
  isRestricted: boolean;
  openFrom: string | undefined;
  /** The links of the collections and Containers that it is in. */
  partOf: string[];
  /** Its other editions that are public, oldest first. */
  editions: { label: string; url: string; doi: string | undefined; isLater: boolean; isNewest: boolean }[];
  /** The repository's name, for a record that names no publisher. */
  repository: string;
  record: DescriptiveRecord;
  /** Those of its model. */
  fields: Field[];
  identifiers: ObjectIdentifier[];
  /** The object's main file, if everybody may read it. */
  file?: { url: string; mimeType: string } | undefined;
}

/** The part of it that follows from the object alone, and so can be judged when it is indexed. */
export type Work = Pick<Described, 'pid' | 'record' | 'fields' | 'label' | 'lineage'>;

/** An object that was given no title is labelled with its PID, which aggregators have no use for. */
export const givenLabelOf = ({ label, pid }: Work): string => (label === pid ? '' : label.trim());

export interface OfferedFile {
  url: string;
  mimeType: string;
  /** Of a picture: its IIIF service, and a JPEG of it. */
  imageService?: string | undefined;
  preview?: string | undefined;
}

/** What aggregators are told besides. */
export interface Offered extends Described {
  /** The first of its own, or of its members', that everybody may read. */
  files: OfferedFile[];
  /** Whether there is more to it than its description, be that open or not. */
  hasContent: boolean;
  manifest: string;
}

const TYPES = new Map(
  Object.entries({
    Picture: { dcmi: 'StillImage', dataCite: 'Image', schema: 'ImageObject' },
    Audio: { dcmi: 'Sound', dataCite: 'Sound', schema: 'AudioObject' },
    Video: { dcmi: 'MovingImage', dataCite: 'Audiovisual', schema: 'VideoObject' },
    PDFDocument: { dcmi: 'Text', dataCite: 'Text', schema: 'DigitalDocument' },
    Book: { dcmi: 'Text', dataCite: 'Book', schema: 'Book' },
    Collection: { dcmi: 'Collection', dataCite: 'Collection', schema: 'Collection' },
    Container: { dcmi: 'Dataset', dataCite: 'Dataset', schema: 'CreativeWork' },
    Resource: { dcmi: 'InteractiveResource', dataCite: 'InteractiveResource', schema: 'WebPage' },
    Website: { dcmi: 'InteractiveResource', dataCite: 'InteractiveResource', schema: 'WebSite' },
    PhysicalObject: { dcmi: 'PhysicalObject', dataCite: 'PhysicalObject', schema: 'ArchiveComponent' },
  }),
);

export function typesOf({ lineage }: Work): { dcmi?: string; dataCite: string; schema: string } {
  return (
    lineage.flatMap((model) => TYPES.get(model) ?? [])[0] ?? { dataCite: 'Other', schema: 'CreativeWork' }
  );
}

export function accessOf({ isRestricted, openFrom }: Described): string {
  return `info:eu-repo/semantics/${openFrom ? 'embargoed' : isRestricted ? 'restricted' : 'open'}Access`;
}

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
export const identifierTypeOf = ({ scheme = 'local' }: Identifier): string =>
  IDENTIFIER_TYPES.get(scheme) ?? scheme;

type Attributes = Record<string, string | undefined>;

/** Attributes that are undefined are left out. */
export function startTag(name: string, attributes: Attributes): string {
  const written = Object.entries(attributes).flatMap(([key, one]) =>
    one === undefined
      ? []
      : ` ${key}="${escapeXml(one).replace(/[\n\t]/g, (space) => `&#${space.charCodeAt(0)};`)}"`,
  );
  return `<${name}${written.join('')}>`;
}

/** An element with text. */
export function element(name: string, text: Text | string, attributes: Attributes = {}): string {
  const { value, language } = typeof text === 'string' ? { value: text, language: undefined } : text;
  return `${startTag(name, { ...attributes, 'xml:lang': languageTag(language) })}${escapeXml(value)}</${name}>`;
}

export const elementsOf = (name: string, values: (Text | string)[]): string[] =>
  values.map((value) => element(name, value));

/** An element around others. Without any, it is left out. */
export function wrapped(name: string, children: (string | undefined)[], attributes: Attributes = {}): string {
  const content = children.join('');
  return content && `${startTag(name, attributes)}${content}</${name}>`;
}

export const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
