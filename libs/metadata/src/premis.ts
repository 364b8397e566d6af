import { type Datastream, predicateName, type Relation, type Statement, targetOf } from '@scrinium/model';
import { XSI } from './crosswalks/described.js';
import { tag, xmlDocument, type XmlNode } from './xml-writer.js';

/** One thing that happened to an object. `type` is from PREMIS's vocabulary of event types. */
export interface PremisEvent {
  id: string;
  type: string;
  time: string;
  agent?: string | undefined;
  detail?: string | undefined;
  outcome: 'success' | 'failure' | 'incomplete';
  notes?: string[] | undefined;
  datastreams?: string[] | undefined;
}

export interface PremisRecord {
  pid: string;
  label: string;
  identifiers: { type: string; value: string }[];
  relations: Relation[];
  datastreams: Datastream[];
  statements: Statement[];
  events: PremisEvent[];
  licences: string[];
  /** Who may read the content, in words. */
  restrictions: string[];
  /** The agent that is the repository itself, with its name and version. */
  software: { id: string; name: string; version: string };
  locate(datastream: Datastream): { type: string; value: string };
}

const pair = (name: string, type: string, value: string): XmlNode =>
  tag(name, [tag(`${name}Type`, type), tag(`${name}Value`, value)]);

/** PREMIS 3.0. The object is an intellectual entity, and each datastream a file. */
export function writePremis(record: PremisRecord): string {
  const { pid, label, identifiers, relations, datastreams, events, software } = record;
  const entity = [
    ...identifiers.map(({ type, value }) => pair('objectIdentifier', type, value)),
    ...stated(record, 'context').map(({ text }) =>
      tag('significantProperties', [
        tag('significantPropertiesType', 'context'),
        tag('significantPropertiesValue', text),
      ]),
    ),
    tag('originalName', label),
    ...datastreams.map(({ id }) => relationship('structural', 'includes', 'local', `${pid}/${id}`)),
    ...relations.map((relation) => {
      const [type, value] = targetOf(relation)
        ? ['PID', targetOf(relation)]
        : [relation.literal ? 'text' : 'URI', relation.object];
      return relationship('reference', predicateName(relation.predicate), type, value ?? '');
    }),
  ];
  const agents = [...new Set(events.flatMap(({ agent }) => agent ?? []))].map((agent) =>
    tag('agent', [
      pair('agentIdentifier', 'local', agent),
      ...(agent === software.id
        ? [
            tag('agentName', software.name),
            tag('agentType', 'software'),
            tag('agentVersion', software.version),
          ]
        : [tag('agentName', agent), tag('agentType', 'person')]),
    ]),
  );
  const parts = [
    tag('object', entity, { 'xsi:type': 'intellectualEntity' }),
    ...datastreams.map((datastream) => fileOf(record, datastream)),
    ...events.map((event) => eventOf(pid, event)),
    ...agents,
    rightsOf(record),
  ];
  return xmlDocument(tag('premis', parts), `xmlns="http://www.loc.gov/premis/v3" ${XSI} version="3.0"`);
}

function stated({ statements }: PremisRecord, part: Statement['part']): Statement[] {
  return statements.filter((statement) => statement.part === part);
}

function relationship(type: string, subType: string, targetType: string, target: string): XmlNode {
  return tag('relationship', [
    tag('relationshipType', type),
    tag('relationshipSubType', subType),
    pair('relatedObjectIdentifier', targetType, target),
  ]);
}

function fixityOf(checksum: string, originator: string): XmlNode {
  const [algorithm = '', digest] = checksum.split(':');
  return tag('fixity', [
    tag('messageDigestAlgorithm', algorithm.toUpperCase().replace(/^SHA/, 'SHA-')),
    tag('messageDigest', digest),
    tag('messageDigestOriginator', originator),
  ]);
}

function fileOf(record: PremisRecord, datastream: Datastream): XmlNode {
  const { id, digest, checksums = [], size, mimeType, pronom, filename, recognised } = datastream;
  const about = (part: Statement['part']) => stated(record, part).filter((one) => one.datastream === id);
  const location = record.locate(datastream);
  const characteristics = [
    digest === undefined ? undefined : fixityOf(digest, record.software.name),
    ...checksums.map((checksum) => fixityOf(checksum, 'producer')),
    ...about('fixity')
      .filter((statement) => statement.digest === digest)
      .map(({ checksum = '', text = 'producer' }) => fixityOf(checksum, text)),
    tag('size', size?.toString()),
    tag('format', [
      tag('formatDesignation', [tag('formatName', mimeType)]),
      pronom === undefined
        ? undefined
        : tag('formatRegistry', [tag('formatRegistryName', 'PRONOM'), tag('formatRegistryKey', pronom)]),
    ]),
    recognised &&
      tag('creatingApplication', [
        tag('creatingApplicationName', recognised.engine),
        tag('creatingApplicationVersion', recognised.version),
      ]),
  ];
  const parts = [
    pair('objectIdentifier', 'local', `${record.pid}/${id}`),
    tag('objectCharacteristics', characteristics),
    tag('originalName', filename),
    tag('storage', [pair('contentLocation', location.type, location.value)]),
    ...about('representation').map(({ as = 'other', interpretedUsing = '' }) =>
      relationship('dependency', `interpreted using ${as} information`, 'PID', interpretedUsing),
    ),
  ];
  return tag('object', parts, { 'xsi:type': 'file' });
}

function eventOf(pid: string, event: PremisEvent): XmlNode {
  const { id, type, time, agent, detail, outcome, notes = [], datastreams = [] } = event;
  return tag('event', [
    pair('eventIdentifier', 'local', id),
    tag('eventType', type),
    tag('eventDateTime', time),
    detail ? tag('eventDetailInformation', [tag('eventDetail', detail)]) : undefined,
    tag('eventOutcomeInformation', [
      tag('eventOutcome', outcome),
      ...notes.map((note) => tag('eventOutcomeDetail', [tag('eventOutcomeDetailNote', note)])),
    ]),
    agent === undefined ? undefined : pair('linkingAgentIdentifier', 'local', agent),
    pair('linkingObjectIdentifier', 'PID', pid),
    ...datastreams.map((name) => pair('linkingObjectIdentifier', 'local', `${pid}/${name}`)),
  ]);
}

function rightsOf(record: PremisRecord): XmlNode {
  const { pid, licences, restrictions } = record;
  const statement = (id: string, basis: string, information: (XmlNode | undefined)[]) =>
    tag('rightsStatement', [
      pair('rightsStatementIdentifier', 'local', `${pid}/rights/${id}`),
      tag('rightsBasis', basis),
      ...information,
      pair('linkingObjectIdentifier', 'PID', pid),
    ]);
  const terms: Pick<Statement, 'url' | 'text'>[] = [
    ...licences.map((url) => ({ url })),
    ...stated(record, 'access-rights'),
  ];
  return tag('rights', [
    statement('access', 'institutional policy', [
      tag('rightsGranted', [
        tag('act', 'disseminate'),
        ...restrictions.map((text) => tag('restriction', text)),
      ]),
    ]),
    ...terms.map(({ url, text }, at) =>
      statement(String(at + 1), 'license', [
        tag('licenseInformation', [
          url === undefined ? undefined : pair('licenseDocumentationIdentifier', 'URI', url),
          tag('licenseTerms', text),
        ]),
      ]),
    ),
  ]);
}
