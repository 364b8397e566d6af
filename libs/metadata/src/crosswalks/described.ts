import type { Field } from '@scrinium/model';
import type { ObjectIdentifier } from '../identifiers.js';
import type { DescriptiveRecord } from '../record.js';
import { languageTag, type Text } from '../record-values.js';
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

export function typesOf({ lineage }: Described): { dcmi?: string; dataCite: string; schema: string } {
  return (
    lineage.flatMap((model) => TYPES.get(model) ?? [])[0] ?? { dataCite: 'Other', schema: 'CreativeWork' }
  );
}

export function accessOf({ isRestricted, openFrom }: Described): string {
  return `info:eu-repo/semantics/${openFrom ? 'embargoed' : isRestricted ? 'restricted' : 'open'}Access`;
}

/** An element with text. Attributes that are undefined are left out. */
export function element(
  name: string,
  text: Text | string,
  attributes: Record<string, string | undefined> = {},
): string {
  const { value, language } = typeof text === 'string' ? { value: text, language: undefined } : text;
  const written = Object.entries({ ...attributes, 'xml:lang': languageTag(language) })
    .flatMap(([key, one]) =>
      one === undefined
        ? []
        : ` ${key}="${escapeXml(one).replace(/[\n\t]/g, (space) => `&#${space.charCodeAt(0)};`)}"`,
    )
    .join('');
  return `<${name}${written}>${escapeXml(value)}</${name}>`;
}

export const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
