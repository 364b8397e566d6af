import type { Catalog } from '@scrinium/catalog';
import type { TechnicalFacts } from '@scrinium/media';
import {
  codeOf,
  isOutage,
  messageOf,
  needsPreparing,
  ScriniumError,
  type StoredObject,
  traceOf,
} from '@scrinium/model';
import type { TextIndexer } from './text-indexer.js';
import { interrupted } from '../core/operations/jobs.js';
import type { Log } from '../platform/log.js';
import type { ObjectView } from '../core/access/access.js';
import type { Purges } from '../core/objects/purges.js';
import { type Derivatives, isLastingFailure } from './derivatives.js';
import type { Outcome, Outcomes } from './outcomes.js';
import { type Pictures, THUMBNAIL_SIZE } from './pictures.js';
import type { Recordings } from './recordings.js';
import { candidatesOf, type Source } from '../core/archive/source.js';
import type { Texts } from './texts.js';

export interface DerivativeStatus {
  state: 'none' | 'pending' | Outcome['state'];
  reason?: string;
  missingFonts?: string[];
  /** By datastream id. */
  technical: Map<string, TechnicalFacts>;
}

const BATCH = 20;
const MAX_URGENT = 1000;

/** Makes derivatives ahead of need, one object at a time, so that requests keep the other decoders. */
export class Preparer {
  /** Objects that someone is looking at. They go before the stored queue. */
  private readonly urgent = new Set<string>();
  private state: 'stopped' | 'idle' | 'working' | 'woken' = 'stopped';
  private working: Promise<void> | undefined;
  private takesQueue = true;

  constructor(
    private readonly catalog: Catalog,
    private readonly derivatives: Derivatives,
    private readonly outcomes: Outcomes,
    private readonly makers: {
      pictures: Pictures;
      recordings: Recordings;
      texts: Texts;
      indexer: TextIndexer;
    },
    private readonly purges: Purges,
    private readonly log: Log,
  ) {}

  /** Only a server does this work. It begins with what was left when the last one stopped. */
  start(): void {
    this.state = 'idle';
    this.wake();
  }

  /** Where the queue is pg-boss's, this does only what someone is looking at. */
  startOnRequest(): void {
    this.takesQueue = false;
    this.state = 'idle';
  }

  /** It throws if it was cut short, so that the job is done again. */
  async prepareQueued(pid: string): Promise<void> {
    await this.prepareObject(pid);
    if (this.isStopped()) throw interrupted();
  }

  wake(): void {
    if (this.state === 'working') this.state = 'woken';
    if (this.state !== 'idle') return;
    this.state = 'woken';
    this.working = this.work();
  }

  /** For a rebuild without a server, so that search is whole when it ends. */
  async indexAllText(progress: (done: number) => void): Promise<void> {
    this.state = 'working';
    let done = 0;
    for await (const object of this.catalog.objects.all()) {
      await this.indexText(object);
      progress(++done);
    }
  }

  async stop(): Promise<void> {
    this.state = 'stopped';
    this.derivatives.media.close();
    await this.working;
  }

  /** Undefined for a caller who may not read the content. It never waits for a decoder. */
  async statusOf(view: ObjectView): Promise<DerivativeStatus | undefined> {
    if (!view.may('read')) return undefined;
    const sources = candidatesOf(view.object).filter(
      ({ mimeType, action }) => needsPreparing(mimeType) && view.may(action),
    );
    let status: Omit<DerivativeStatus, 'technical'> = { state: 'none' };
    for (const source of sources) {
      status = (await this.outcomes.of(source)) ?? { state: 'pending' };
      if (status.state !== 'failed') break;
    }
    const technical = new Map<string, TechnicalFacts>();
    for (const source of sources) {
      const facts = await this.derivatives.factsIfKnown(source);
      if (facts) technical.set(source.id, facts.technical);
    }
    if (status.state === 'pending' && this.urgent.size < MAX_URGENT) {
      this.urgent.add(view.object.record.pid);
      this.wake();
    }
    return { ...status, technical };
  }

  private isStopped(): boolean {
    return this.state === 'stopped';
  }

  private async work(): Promise<void> {
    while (this.state === 'woken') {
      this.state = 'working';
      await this.drain().catch((error: unknown) =>
        this.log(`Derivative work was interrupted: ${traceOf(error)}`),
      );
    }
    if (!this.isStopped()) this.state = 'idle';
  }

  private async drain(): Promise<void> {
    for (;;) {
      await this.doUrgent();
      const rows = this.takesQueue ? await this.catalog.preparations.oldest(BATCH) : [];
      for (const { pid } of rows) {
        await this.prepareObject(pid);
        await this.doUrgent();
      }
      if (rows.length === 0 || this.isStopped()) return;
      await this.catalog.preparations.remove(rows);
    }
  }

  private async doUrgent(): Promise<void> {
    for (const pid of this.urgent) {
      this.urgent.delete(pid);
      await this.prepareObject(pid);
    }
  }

  private async prepareObject(pid: string): Promise<void> {
    const object = await this.catalog.objects.findUncached(pid);
    if (!object || this.isStopped()) return;
    await this.indexText(object);
    if (object.record.state === 'Deleted') return;
    const sources = candidatesOf(object).filter(({ mimeType }) => needsPreparing(mimeType));
    // The original's facts are told even where a WEBVERSION is shown.
    if (sources[1]) await this.derivatives.facts(sources[1]).catch(() => undefined);
    for (const source of sources) {
      if (!(await this.outcomes.of(source))) await this.settle(source);
      if ((await this.outcomes.of(source))?.state !== 'failed') return;
    }
  }

  private async indexText(object: StoredObject): Promise<void> {
    await this.makers.indexer.index(object).catch(async (thrown: unknown) => {
      const error = await this.purges.explain(thrown);
      if (isOutage(error)) throw error;
      if (!this.isStopped() && codeOf(error) !== 'gone')
        this.log(`The text of ${object.record.pid} could not be indexed: ${traceOf(error)}`);
    });
  }

  private async settle(source: Source): Promise<void> {
    try {
      // A crash or a timeout gets a second try.
      const outcome = await this.make(source).catch((error: unknown) => {
        if (codeOf(error) !== 'undecodable' || isLastingFailure(error)) throw error;
        return this.make(source);
      });
      await this.outcomes.record(source, outcome);
    } catch (thrown) {
      const error = await this.purges.explain(thrown);
      if (this.isStopped() || codeOf(error) === 'gone') return;
      if (isOutage(error)) throw error;
      if (codeOf(error) === 'undecodable')
        return this.outcomes.record(source, {
          state: 'failed',
          reason: messageOf(error),
        });
      this.log(`The derivatives of ${source.pid} could not be made: ${traceOf(error)}`);
      this.outcomes.recordPassing(
        source,
        error instanceof ScriniumError ? error.message : "The server's log has the cause.",
      );
    }
  }

  private async make(source: Source): Promise<Outcome> {
    const { pictures, recordings, texts } = this.makers;
    const { pages, playable } = await this.derivatives.facts(source);
    // For all but a PDF, this makes the first page's pyramid.
    if (pages.length > 0)
      await pictures.fitted(source, 1, { width: THUMBNAIL_SIZE, height: THUMBNAIL_SIZE }, 'jpeg');
    if (source.kind === 'pdf') await this.derivatives.get(texts.recipe(source));
    if (source.kind === 'audio') await recordings.waveform(source);
    if (playable === false) await recordings.clip(source, source.kind === 'audio' ? 'mp3' : 'mp4', {});
    const missingFonts = source.kind === 'pdf' ? await this.derivatives.missingFonts(source) : [];
    return { state: 'ready', ...(missingFonts.length > 0 && { missingFonts }) };
  }
}
