import { Injectable } from '@nestjs/common';
import { DATACITE, EDM, element, LOM, METS, MODS, OAI_DC, OPENAIRE } from '@scrinium/metadata';
import { quoted } from '@scrinium/model';
import { type Harvested, type HarvestFormat, Harvests, Links, Settings } from '@scrinium/repository';
import { OaiError, type OaiRequest, type Resumption, resumptionOf, writeToken } from './oai-request.js';

const FORMATS = new Map([
  ['oai_dc', { ...OAI_DC, format: 'dc' as const }],
  ['datacite', { ...DATACITE, format: 'datacite' as const }],
  ['oai_openaire', { ...OPENAIRE, format: 'openaire' as const }],
  ['edm', { ...EDM, format: 'edm' as const }],
  ['lom', { ...LOM, format: 'lom' as const }],
  ['mods', { ...MODS, format: 'mods' as const }],
  ['mets', { ...METS, format: 'mets' as const }],
]);
/** A page ends with the record that takes it past this many characters, as one Book's METS can have millions. */
const FULL_PAGE = 2_000_000;
const IDENTIFIER = 'http://www.openarchives.org/OAI/2.0/oai-identifier';

export const toSeconds = (time: string): string => time.replace(/\.\d+Z$/, 'Z');

// A colon in a setSpec would mean hierarchy, and "%" is not allowed. A namespace has no "_", and a PID no "!".
const setSpecOf = (pid: string): string => pid.replace(':', '_').replaceAll('%', '!');
const pidOfSet = (spec: string): string =>
  spec.includes(':') ? '' : spec.replace('_', ':').replaceAll('!', '%');

/** The content of each verb's answer. */
@Injectable()
export class OaiVerbs {
  constructor(
    private readonly harvests: Harvests,
    private readonly links: Links,
    private readonly settings: Settings,
  ) {}

  async answer(request: OaiRequest, path: string): Promise<string[]> {
    const { verb, identifier, metadataPrefix } = request;
    switch (verb) {
      case 'Identify':
        return this.identify(path);
      case 'ListMetadataFormats':
        return this.formats(identifier);
      case 'GetRecord':
        return [await this.record(await this.item(identifier ?? ''), formatOf(metadataPrefix))];
      case 'ListSets':
        return this.sets(resumptionOf(request));
      case 'ListIdentifiers':
      case 'ListRecords':
        return this.items(resumptionOf(request));
    }
  }

  private async identify(path: string): Promise<string[]> {
    const { links, settings } = this;
    const scheme = {
      scheme: 'oai',
      repositoryIdentifier: links.repositoryId,
      delimiter: ':',
      sampleIdentifier: links.oaiIdentifier(`${settings.namespace}:1`),
    };
    const attributes = `xmlns="${IDENTIFIER}" xsi:schemaLocation="${IDENTIFIER} ${IDENTIFIER}.xsd"`;
    return [
      ...elements({
        repositoryName: settings.name,
        baseURL: links.base + path,
        protocolVersion: '2.0',
        adminEmail: settings.adminEmail ?? `admin@${links.repositoryId}`,
        earliestDatestamp: toSeconds(await this.harvests.earliest()),
        deletedRecord: 'persistent',
        granularity: 'YYYY-MM-DDThh:mm:ssZ',
      }),
      group('description', [`<oai-identifier ${attributes}>`, ...elements(scheme), '</oai-identifier>']),
    ];
  }

  private async item(identifier: string): Promise<Harvested> {
    const prefix = this.links.oaiIdentifier('');
    const item = identifier.startsWith(prefix)
      ? await this.harvests.find(identifier.slice(prefix.length).replaceAll('%25', '%'))
      : undefined;
    if (item) return item;
    throw new OaiError('idDoesNotExist', `There is no item ${quoted(identifier)}.`);
  }

  private async formats(identifier: string | undefined): Promise<string[]> {
    const item = identifier === undefined ? undefined : await this.item(identifier);
    return [...FORMATS]
      .filter(([, { format }]) => item?.has(format) ?? true)
      .map(([prefix, { schema, namespace }]) =>
        group('metadataFormat', elements({ metadataPrefix: prefix, schema, metadataNamespace: namespace })),
      );
  }

  private async sets(resumption: Resumption): Promise<string[]> {
    const sets = await this.harvests.sets(resumption.after, this.settings.oaiPageSize + 1);
    if (sets.length === 0)
      throw resumption.after
        ? new OaiError('badResumptionToken', 'The sets have changed. Start again.')
        : new OaiError('noSetHierarchy', 'There is no public collection.');
    return this.page(sets, resumption, ({ pid, label }) =>
      Promise.resolve(group('set', elements({ setSpec: setSpecOf(pid), setName: label }))),
    );
  }

  private async items(resumption: Resumption): Promise<string[]> {
    const { verb, metadataPrefix, from, until, set, after } = resumption;
    const format = formatOf(metadataPrefix);
    // Datestamps have milliseconds, and both ends are included.
    const bound = (text: string | undefined, day: string, second: string) =>
      text && (text.includes('T') ? text.replace('Z', second) : text + day + second);
    const query = {
      from: bound(from, 'T00:00:00', '.000Z'),
      until: bound(until, 'T23:59:59', '.999Z'),
      collection: set && pidOfSet(set),
      after,
    };
    const items = await this.harvests.list(format, query, this.settings.oaiPageSize + 1);
    if (items.length === 0) throw new OaiError('noRecordsMatch', 'No item matches.');
    return this.page(items, resumption, (item) =>
      verb === 'ListRecords' ? this.record(item, format) : this.header(item),
    );
  }

  /** `rows` has one more than a page, if there are more. */
  private async page<T extends { position: [string, string] }>(
    rows: T[],
    resumption: Resumption,
    write: (row: T) => Promise<string>,
  ): Promise<string[]> {
    const written: string[] = [];
    let length = 0;
    for (const row of rows.slice(0, this.settings.oaiPageSize)) {
      const text = await write(row);
      written.push(text);
      length += text.length;
      if (length > FULL_PAGE) break;
    }
    const page = rows.slice(0, written.length);
    const { cursor } = resumption;
    const token =
      rows.length > page.length
        ? writeToken({ ...resumption, after: page.at(-1)?.position, cursor: cursor + page.length })
        : '';
    // An empty token ends a list that had several pages.
    return token || cursor > 0
      ? [...written, element('resumptionToken', token, { cursor: String(cursor) })]
      : written;
  }

  private async header(item: Harvested): Promise<string> {
    const facts = elements({
      identifier: this.links.oaiIdentifier(item.pid),
      datestamp: toSeconds(item.datestamp),
    });
    const sets = (await item.collections()).map((pid) => element('setSpec', setSpecOf(pid)));
    return `<header${item.isDeleted ? ' status="deleted"' : ''}>${[...facts, ...sets].join('')}</header>`;
  }

  private async record(item: Harvested, format: HarvestFormat): Promise<string> {
    if (!item.has(format))
      throw new OaiError('cannotDisseminateFormat', `Only a Book has METS, and ${item.pid} is none.`);
    return group('record', [
      await this.header(item),
      item.isDeleted ? '' : group('metadata', [await item.metadata(format)]),
    ]);
  }
}

function formatOf(prefix = ''): HarvestFormat {
  const found = FORMATS.get(prefix);
  if (found) return found.format;
  throw new OaiError('cannotDisseminateFormat', `The formats are: ${[...FORMATS.keys()].join(', ')}.`);
}

const elements = (values: Record<string, string>): string[] =>
  Object.entries(values).map(([name, value]) => element(name, value));
const group = (name: string, children: string[]): string => `<${name}>${children.join('')}</${name}>`;
