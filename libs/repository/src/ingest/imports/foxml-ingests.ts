import { createReadStream } from 'node:fs';
import { Readable } from 'node:stream';
import { readFoxml, type SourceObject, type SourceVersion, unusable } from '@scrinium/exchange';
import { type MetadataLimits, RECORD_IDS } from '@scrinium/metadata';
import {
  type Account,
  firstLabel,
  parseRelation,
  PREDICATES,
  type Relation,
  type State,
} from '@scrinium/model';
import type { Intake, StagedFile } from '../../platform/staging.js';
import { ImportDatastreams } from './import-datastreams.js';
import { historyOf, type Step } from './import-versions.js';
import { Remarks } from './remarks.js';
import { FEDORA_OBJECT } from '../../core/models/foreign-relations.js';
import { BASE_MODEL } from '../../core/models/content-models.js';
import type { ObjectView } from '../../core/access/object-view.js';
import type { Deposits } from '../../core/objects/deposits.js';
import { Draft } from '../../core/writes/draft.js';
import { type DatastreamChecks, STRUCTURE_IDS } from '../../core/writes/known-datastreams.js';
import type { ResumableUploads } from '../../core/objects/resumable-uploads.js';

export const UPLOADED = 'uploaded://';

export interface Ingest {
  /** Without it, the object is empty. */
  foxml?: StagedFile | undefined;
  pid?: string | undefined;
  namespace?: string | undefined;
  label?: string | undefined;
  owner?: string | undefined;
  state?: State | undefined;
  message?: string | undefined;
}

/** Deposits an object as Fedora 3's clients send it, under the rules of any other deposit. */
export class FoxmlIngests {
  constructor(
    private readonly deposits: Deposits,
    private readonly checks: DatastreamChecks,
    private readonly uploads: ResumableUploads,
    private readonly limits: MetadataLimits,
  ) {}

  async ingest(caller: Account, request: Ingest, intake: Intake): Promise<ObjectView> {
    const uploads: string[] = [];
    const source = request.foxml && (await this.read(caller, request.foxml, request.pid, intake, uploads));
    const { label = '', owner = '', state = 'Active' } = source?.latest ?? request;
    const steps = source ? await this.stepsOf(source) : [];
    const files = steps.at(-1)?.datastreams ?? [];
    const title = RECORD_IDS.map((id) => files.find(({ facts }) => facts.id === id)?.title).find(Boolean);
    const main = Draft.first(
      {
        pid: '',
        label: firstLabel(label, title),
        model: BASE_MODEL,
        state,
        owner: caller.username,
      },
      caller.username,
    );
    for (const { facts, content } of files) main.put({ ...facts, content });
    if (source?.versions.some(({ datastreams }) => datastreams.some((one) => one.lastModified)))
      keepHistory(main, source, steps);
    const placing = {
      pid: request.pid ?? (source?.id || undefined),
      namespace: request.namespace,
      owner: owner.split(',')[0]?.trim() || undefined,
      relations: source && relationsOf(source),
      message: request.message,
      isIncremental: true,
    };
    const view = await this.deposits.createFrom(caller, placing, () =>
      Promise.resolve({ main, members: [] }),
    );
    await this.uploads.spend(caller, uploads, view.object.record.pid);
    return view;
  }

  private async read(
    caller: Account,
    foxml: StagedFile,
    pid: string | undefined,
    intake: Intake,
    uploads: string[],
  ) {
    const { uploads: store } = this;
    async function* bytesOf(reference: string) {
      yield* createReadStream((await store.stage(caller, reference, intake)).staged.file);
    }
    const source = await readFoxml(createReadStream(foxml.file), {
      keep: (bytes) => intake.stage(bytes, () => undefined),
      maxBytes: 4 * this.limits.metadataBytes,
      open(reference) {
        if (!reference.startsWith(UPLOADED))
          throw unusable(
            `${reference} is not fetched. Put managed content in the FOXML, or upload it first.`,
          );
        uploads.push(reference);
        return Readable.from(bytesOf(reference), { objectMode: false });
      },
    });
    if (pid !== undefined && source.id !== '' && source.id !== pid)
      throw unusable(`The FOXML is that of ${source.id}, not of ${pid}.`);
    const [closer] = source.closedBy;
    if (closer) throw unusable(`It cannot be ingested, as ${closer}.`);
    return source;
  }

  private async stepsOf({ versions, latest }: SourceObject<StagedFile>): Promise<Step[]> {
    // An import would keep a faulty one aside, but a client can be told.
    for (const { id, kept, url = '' } of latest.datastreams) {
      if (!STRUCTURE_IDS.includes(id))
        await (kept ? this.checks.file(id, kept) : Promise.resolve(this.checks.external(id, url)));
    }
    const converter = new ImportDatastreams(this.checks, false, new Remarks());
    const steps: Step[] = [];
    for (const { datastreams } of versions)
      steps.push({ owner: '', relations: [], datastreams: await converter.all(datastreams) });
    return steps;
  }
}

/** The FOXML's versions come before the ingest's own, with their times. All are the caller's, and none is in the future. */
function keepHistory(draft: Draft, source: SourceObject<StagedFile>, steps: Step[]): void {
  const past = (time: string | undefined) => (time && time < draft.stamp.time ? time : draft.stamp.time);
  const asDraft = (one: SourceVersion<StagedFile>) => ({
    ...one,
    time: past(one.time),
    author: draft.record.createdBy,
  });
  const object = {
    ...source,
    created: past(source.created),
    lastModified: undefined,
    versions: source.versions.map(asDraft),
  };
  draft.origin = { kind: 'FOXML', name: 'an ingest', id: source.id };
  draft.importHistory(({ pid, model, owner }) =>
    historyOf(object, { pid, model, steps: steps.map((step) => ({ ...step, owner })), rules: undefined }),
  );
}

/** With its members in their order. */
function relationsOf({ latest, order }: SourceObject<StagedFile>): Relation[] {
  const placeOf = ({ object }: Relation) => order.findIndex((pid) => object === `info:fedora/${pid}`);
  return latest.relations
    .filter(({ predicate, object }) => predicate !== PREDICATES.itemID && object !== FEDORA_OBJECT)
    .map((relation) => parseRelation({ literal: false, ...relation }))
    .sort((a, b) => placeOf(a) - placeOf(b));
}
