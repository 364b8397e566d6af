import { agentsOf, languagesOf, type Text } from '../record-values.js';
import { irisOfAgent, labelsOrIri, namedAs } from './concepts.js';
import { type Described, element, elementsOf, identifierTypeOf, wrapped } from './described.js';
import { dublinCoreOf } from './dublin-core.js';

export const LOM = {
  namespace: 'https://oer-repo.uibk.ac.at/lom',
  schema: 'https://w3id.org/oerbase/profiles/lomuibk/latest/schemas/lom-uibk.xsd',
};

/** Learning Object Metadata, in the profile of Austria's portal for open educational resources. */
export function writeLom(described: Described): string {
  const { record, fields, label, url, file, created, identifiers } = described;
  const dc = dublinCoreOf(record, fields, label, identifiers);
  const worded = (name: string, values: (Text | string)[]) =>
    wrapped(`lom:${name}`, elementsOf('lom:langstring', values));
  const term = (name: string, value: string) =>
    wrapped(`lom:${name}`, [worded('source', ['LOMv1.0']), worded('value', [value])]);
  const authors = agentsOf(record).creators.map((agent) => {
    const name = agent.name.replace(/\s+/g, ' ').replace(/[\\,;]/g, '\\$&');
    const lines = [
      'BEGIN:VCARD',
      'VERSION:3.0',
      `FN:${name}`,
      ...irisOfAgent(agent).map((iri) => `URL:${iri}`),
    ];
    return wrapped('lom:centity', [element('lom:vcard', [...lines, 'END:VCARD'].join('\n'))]);
  });
  const taxa = [...namedAs(described, 'subject'), ...namedAs(described, 'spatial')].map((value) =>
    value.iri === undefined
      ? ''
      : wrapped('lom:taxonpath', [
          wrapped('lom:taxon', [element('lom:id', value.iri), worded('entry', labelsOrIri(value))]),
        ]),
  );
  const children = [
    wrapped('lom:general', [
      ...[{ scheme: 'uri', value: url }, ...identifiers].map((one) =>
        wrapped('lom:identifier', [
          element('lom:catalog', identifierTypeOf(one)),
          worded('entry', [one.value]),
        ]),
      ),
      worded('title', dc.title),
      ...elementsOf('lom:language', languagesOf(record)),
      worded('description', dc.description),
      ...dc.subject.map((subject) => worded('keyword', [subject])),
    ]),
    wrapped('lom:lifecycle', [
      element('lom:datetime', created),
      authors.length > 0 ? wrapped('lom:contribute', [term('role', 'Author'), ...authors]) : '',
    ]),
    wrapped('lom:technical', [
      ...elementsOf('lom:format', file ? [file.mimeType] : []),
      element('lom:location', url),
    ]),
    wrapped('lom:rights', [term('copyrightandotherrestrictions', 'yes'), worded('description', dc.rights)]),
    taxa.some(Boolean) ? wrapped('lom:classification', [term('purpose', 'idea'), ...taxa]) : '',
  ];
  return wrapped('lom:lom', children, { 'xmlns:lom': LOM.namespace });
}
