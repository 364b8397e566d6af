import type { DescriptiveRecord } from '../record.js';
import type { XmlElement } from '../xml.js';
import { at, RecordBuilder, tagged } from './record-builder.js';

export function recordFromDc(dc: XmlElement): DescriptiveRecord {
  const record = new RecordBuilder();
  for (const title of tagged(at(dc, 'title'))) record.title(title);
  for (const name of at(dc, 'creator')) record.agent('aut', undefined, { name: [name] });
  for (const name of at(dc, 'contributor')) record.agent('ctb', undefined, { name: [name] });
  record.labelled('bf:note', 'bf:Note', at(dc, 'description'));
  record.labelled('dce:subject', 'skos:Concept', at(dc, 'subject'));
  record.labelled('edm:hasType', 'skos:Concept', at(dc, 'type'));
  record.strings('dcterms:date', at(dc, 'date'));
  record.strings('dcterms:language', at(dc, 'language'));
  record.publishers(at(dc, 'publisher'));
  record.rights(at(dc, 'rights'));
  for (const id of at(dc, 'identifier')) record.identifier(undefined, id);
  for (const name of ['format', 'source', 'relation', 'coverage'])
    record.add(`dce:${name}`, tagged(at(dc, name)));
  return record.build();
}
