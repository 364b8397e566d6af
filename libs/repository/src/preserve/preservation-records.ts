import type { Catalog } from '@scrinium/catalog';
import { writePds4Label } from '@scrinium/exchange';
import {
  identifierInStatement,
  normalizeIdentifier,
  type PremisEvent,
  type PremisRecord,
  writePremis,
} from '@scrinium/metadata';
import { isContentFile, ScriniumError, type Statement, SYSTEM_USER, viewerOf } from '@scrinium/model';
import type { Links } from '../platform/links.js';
import type { ObjectView } from '../core/access/object-view.js';
import { VERSION } from '../platform/package-root.js';
import type { OaisInformation } from './oais-schemas.js';
import { identifierJson, type Oais } from './oais.js';
import type { Statements } from './statements.js';

const ALL = 1_000_000;

/** An object's preservation information in the formats of other archives. */
export class PreservationRecords {
  constructor(
    private readonly oais: Oais,
    private readonly statements: Statements,
    private readonly catalog: Catalog,
    private readonly links: Links,
  ) {}

  /** `locate` says where the bytes are, if not at their URLs. */
  async premis(
    view: ObjectView,
    scope: 'provenance' | 'fixity',
    locate?: PremisRecord['locate'],
  ): Promise<string> {
    const { oais, links } = this;
    const { pid, label } = view.object.record;
    const reference = await oais.reference(view);
    const provenance = await oais.provenance(view);
    const rights = await oais.accessRights(view);
    const statements = await this.statements.of(view);
    const events = [...provenance.stated.map(custodyEvent), ...provenance.events];
    const query = { direction: 'outbound', limit: ALL } as const;
    return writePremis({
      pid,
      label,
      identifiers: [...reference.identifiers, ...statements.flatMap(privateIdentifier)],
      relations: (await this.catalog.relations.list(pid, query, viewerOf(view.caller), view.may('inspect')))
        .items,
      datastreams: view.datastreams,
      statements,
      events:
        scope === 'fixity'
          ? events.filter(({ type }) => ['fixity check', 'recovery'].includes(type))
          : events,
      licences: rights.licences,
      restrictions: restrictionsOf(rights),
      software: { id: SYSTEM_USER, name: 'Scrinium', version: VERSION },
      locate: locate ?? (({ id, url }) => ({ type: 'URI', value: url ?? links.datastream(pid, id) })),
    });
  }

  pds4(view: ObjectView): string {
    view.demand('read');
    const { record, version } = view.object;
    const files = view.datastreams
      .filter(isContentFile)
      .map((one) => ({ ...one, address: this.links.datastream(record.pid, one.id) }));
    if (files.length === 0)
      throw new ScriniumError('not-found', `${record.pid} has no files of its own, so it has no PDS4 label.`);
    return writePds4Label({ repository: this.links.repositoryId, record, version, files });
  }
}

/** The public ones are among the object's identifiers already. */
function privateIdentifier(statement: Statement): PremisRecord['identifiers'] {
  const identifier = statement.private && identifierInStatement(statement);
  return identifier ? [identifierJson({ ...normalizeIdentifier(identifier), source: 'statement' })] : [];
}

function custodyEvent({ id, custodian, from, until, text, createdBy, created }: Statement): PremisEvent {
  return {
    id,
    type: custodian ? 'custody' : 'note',
    time: (from ?? until) ? `${from ?? ''}/${until ?? ''}` : 'unknown',
    detail: [custodian, text].filter(Boolean).join(': '),
    outcome: 'success',
    notes: [`Stated by ${createdBy} at ${created}`],
  };
}

function restrictionsOf({ access, openFrom, rights, governedBy }: OaisInformation['accessRights']): string[] {
  return [
    ...(access === 'open' ? [] : [`Restricted${openFrom ? ` until ${openFrom}` : ''}`]),
    ...(rights?.allow ?? []).map((grant) => `Allowed: ${Object.entries(grant).flat().join(' ')}`),
    ...governedBy.map(({ pid }) => `The rules of ${pid} apply`),
  ];
}
