import { Injectable } from '@nestjs/common';
import { doiIn, parseJson, parseXml, PHAIDRA_TREES, rightsJsonOf } from '@scrinium/metadata';
import { containerKindOf, pidInUrl, targetOf } from '@scrinium/model';
import {
  Access,
  Accounts,
  ContentModels,
  DatastreamReads,
  Descriptions,
  Links,
  Members,
  type ObjectView,
  Relations,
  Settings,
} from '@scrinium/repository';
import {
  EVERY,
  hasRecord,
  RELATION_KEYS,
  type SearchDocument,
  SearchDocuments,
  withoutEmpty,
} from './documents.js';

/** For a Container's members, and for each kind of relation. */
const MAX_RELATED = 100;
const MAX_CHAIN = 1000;

/** What `/info` and `/metadata` say of an object. */
@Injectable()
export class Info {
  constructor(
    private readonly access: Access,
    private readonly documents: SearchDocuments,
    private readonly descriptions: Descriptions,
    private readonly reads: DatastreamReads,
    private readonly relations: Relations,
    private readonly members: Members,
    private readonly models: ContentModels,
    private readonly accounts: Accounts,
    private readonly links: Links,
    private readonly settings: Settings,
  ) {}

  async of(view: ObjectView): Promise<SearchDocument> {
    const { record } = view.object;
    const document = await this.documents.of(view);
    const related = await this.related(view);
    const holding = containerKindOf(this.models.of(record));
    const members = (document.haspart ?? document.hasmember ?? []) as string[];
    const name = await this.accounts.nameOf(view.caller, record.owner);
    return {
      ...document,
      ...related,
      owner: {
        username: record.owner,
        firstname: '',
        lastname: name,
        displayname: name || record.owner,
        email: '',
      },
      readrights: Number(view.may('read')),
      writerights: Number(view.may('edit')),
      dshash: Object.fromEntries(view.datastreams.map(({ id }) => [id, 1])),
      metadata: await this.metadata(view),
      haspartsize: holding === 'lists' ? members.length : undefined,
      members:
        holding === 'encloses' ? await this.documentsOf(view, members.slice(0, MAX_RELATED)) : undefined,
      bookpid: related.relationships.ismemberof?.find(({ cmodel }) => cmodel === 'Book')?.pid,
      metatags: await this.metatags(view, document),
    };
  }

  async metadata(view: ObjectView): Promise<Record<string, unknown>> {
    const parts: Record<string, unknown> = {};
    for (const [key, { id, read }] of Object.entries(PHAIDRA_TREES)) {
      const bytes = await this.bytesOf(view, id);
      if (bytes) parts[key] = read(parseXml(bytes, id, this.settings.limits));
    }
    const hasOwn = hasRecord(view) || !(parts.mods ?? parts.uwmetadata);
    return { ...(hasOwn && { 'JSON-LD': await this.descriptions.recordOf(view) }), ...parts };
  }

  /** Empty for all but the owner and admins. */
  async privateMetadata(view: ObjectView): Promise<Record<string, unknown>> {
    const notes = await this.bytesOf(view, 'JSON-LD-PRIVATE');
    const hasRights = view.datastreams.some(({ id }) => id === 'RIGHTS');
    return withoutEmpty({
      'JSON-LD-PRIVATE': notes && parseJson(notes, 'JSON-LD-PRIVATE', this.settings.limits),
      rights: hasRights ? rightsJsonOf(view.object.rules) : undefined,
    });
  }

  async related(view: ObjectView) {
    const { pid } = view.object.record;
    const { items } = await this.relations.list(view.caller, pid, EVERY);
    const holders = (await this.members.holdersOf(view.caller, pid, EVERY)).items.map(
      ({ object }) => object.record,
    );
    const lists = new Map<string, string[]>(
      ['ispartof', 'ismemberof'].map((key) => [
        key,
        holders.filter((one) => this.documents.holderKeyOf(one) === key).map((one) => one.pid),
      ]),
    );
    for (const [predicate, key, inverse] of RELATION_KEYS.filter(([, name]) => name !== 'isinadminset')) {
      const own = items.filter((one) => one.predicate === predicate);
      lists.set(
        key,
        own.flatMap((one) => (one.subject === pid && targetOf(one)) || []),
      );
      if (inverse)
        lists.set(
          inverse,
          own.flatMap(({ subject }) => (subject === pid ? [] : subject)),
        );
    }
    const relationships: Record<string, SearchDocument[]> = {};
    for (const [key, pids] of lists)
      relationships[key] = await this.documentsOf(view, pids.slice(0, MAX_RELATED));
    const chain = async (key: string) =>
      this.documentsOf(
        view,
        (await this.chain(view, key)).map(({ object }) => object.record.pid),
      );
    return {
      relationships,
      versions: await chain('hassuccessor'),
      alternativeformats: await chain('isalternativeformatof'),
      alternativeversions: await chain('isalternativeversionof'),
    };
  }

  /** Every other object that the relation reaches in either direction, oldest first. */
  private async chain(start: ObjectView, key: string): Promise<ObjectView[]> {
    const [predicate] = RELATION_KEYS.find(([, name]) => name === key) ?? [];
    const found = new Map([[start.object.record.pid, start]]);
    for (const pid of found.keys()) {
      const { items } = await this.relations.list(start.caller, pid, EVERY);
      for (const one of items.filter((triple) => triple.predicate === predicate)) {
        const other = one.subject === pid ? targetOf(one) : one.subject;
        const view =
          other &&
          !found.has(other) &&
          found.size < MAX_CHAIN &&
          (await this.access.viewIfVisible(start.caller, other));
        if (other && view) found.set(other, view);
      }
    }
    return [...found.values()]
      .slice(1)
      .sort((a, b) => a.object.record.created.localeCompare(b.object.record.created));
  }

  /** Without their own lists of members, which can be long. */
  async documentsOf({ caller }: ObjectView, pids: string[]): Promise<SearchDocument[]> {
    const documents: SearchDocument[] = [];
    for (const pid of pids) {
      const view = await this.access.viewIfVisible(caller, pid);
      if (view) documents.push(await this.documents.of(view, (field) => field !== 'haspart'));
    }
    return documents;
  }

  private async bytesOf(view: ObjectView, id: string): Promise<Buffer | undefined> {
    const isThere = view.datastreams.some(
      (one) => one.id === id && one.size !== undefined && one.size <= this.settings.limits.metadataBytes,
    );
    return isThere ? this.reads.bytes(view, id) : undefined;
  }

  private async metatags(view: ObjectView, document: SearchDocument): Promise<SearchDocument> {
    const { pid, model } = view.object.record;
    const first = (...keys: string[]) => keys.flatMap((key) => document[key] ?? [])[0];
    return withoutEmpty({
      citation_title: first('dc_title'),
      citation_author: document.dc_creator,
      citation_keywords: Object.entries(document).flatMap(([key, values]) =>
        key.startsWith('dc_subject') ? values : [],
      ),
      citation_language: first('dc_language'),
      citation_publication_date: first('bib_published', 'dc_date', 'created'),
      citation_doi: doiIn(await this.descriptions.identifiers(view))?.value,
      citation_abstract_html_url: this.links.landing(pid),
      citation_pdf_url: `${this.links.base}/detail/${pidInUrl(pid)}.${model === 'PDFDocument' ? 'pdf' : 'download'}`,
      'DC.identifier': [this.links.persistent(pid), document.dc_identifier ?? []].flat(),
      'DC.rights': document.dc_license,
    });
  }
}
