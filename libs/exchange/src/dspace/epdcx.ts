// Reads the Eprints application profile, in which SWORD clients describe a deposit, into the fields that DSpace gives it.
import { elementsAt, elementText, type XmlElement } from '@scrinium/metadata';
import type { Value } from './dspace-object.js';

/** By the last step of a property's URI. */
const FIELDS = new Map(
  Object.entries({
    title: 'dc.title',
    alternative: 'dc.title.alternative',
    abstract: 'dc.description.abstract',
    description: 'dc.description',
    creator: 'dc.contributor.author',
    EDT: 'dc.contributor.editor',
    THS: 'dc.contributor.advisor',
    FND: 'dc.description.sponsorship',
    subject: 'dc.subject',
    identifier: 'dc.identifier.uri',
    language: 'dc.language.rfc3066',
    type: 'dc.type',
    available: 'dc.date.issued',
    status: 'dc.description.version',
    publisher: 'dc.publisher',
    copyrightHolder: 'dc.rights.holder',
    bibliographicCitation: 'dc.identifier.citation',
    license: 'dc.rights.uri',
    accessRights: 'dc.rights.accessRights',
  }),
);

const lastPartOf = (uri: string): string => uri.split(/[/#]/).at(-1) ?? '';

function valuesOf(statement: XmlElement): Value[] {
  const property = lastPartOf(statement.attributes.get('propertyURI') ?? '');
  const field = FIELDS.get(property) ?? `epdcx.${property}`;
  const strings = elementsAt(statement, 'valueString').filter(elementText);
  // Clients wrap their lines to suit the XML.
  if (strings.length > 0)
    return strings.map((one) => ({
      field,
      text: elementText(one).replace(/\s+/g, ' '),
      language: one.attributes.get('lang'),
    }));
  // An entity's type, like a reference to another description, is only the record's structure.
  const uri = statement.attributes.get('valueURI');
  if (!uri || uri.includes('/eprint/entityType/')) return [];
  const isTerm = /^https?:\/\/purl\.org\/eprint\//.test(uri);
  return [{ field, text: isTerm ? lastPartOf(uri).replace(/(?<=[a-z])(?=[A-Z])/g, ' ') : uri }];
}

export const valuesInEpdcx = (sets: XmlElement[]): Value[] =>
  elementsAt(sets, 'description/statement').flatMap(valuesOf);
