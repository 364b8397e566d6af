import type { Catalog } from '@scrinium/catalog';
import { type TechnicalFacts, withSecondTry } from '@scrinium/media';
import { codeOf, isOutage, messageOf, needsPreparing, ScriniumError } from '@scrinium/model';
import type { Tasks } from '../platform/tasks/tasks.js';
import type { ObjectView } from '../core/access/object-view.js';
import type { Purges } from '../core/objects/purges.js';
import type { Derivatives } from './derivatives.js';
import { MemoryCache } from './memory-cache.js';
import type { Outcome, Outcomes } from './outcomes.js';
import { type Pictures, THUMBNAIL_SIZE } from './pictures.js';
import { accessFormatOf, type Recordings } from './recordings.js';
import { candidatesOf, type Source } from '../core/archive/source.js';
import type { TextParts } from './text-parts.js';

export interface DerivativeStatus {
  state: 'none' | 'pending' | Outcome['state'];
  reason?: string;
  missingFonts?: string[];
  /** By datastream id. */
  technical: Map<string, TechnicalFacts>;
}

type Status = Omit<DerivativeStatus, 'technical'>;

const UNSETTLED = { max: 10_000, ttl: 60_000 };

/** Makes derivatives ahead of need. Sound and video that must be encoded go to a task of their own, in the slow lane. */
export class Preparer {
  /** Files that wait for the slow lane, or for a retry after a failure that may pass, such as a full disk. */
  private readonly unsettled: MemoryCache<Status>;

  constructor(
    private readonly catalog: Catalog,
    private readonly derivatives: Derivatives,
    private readonly outcomes: Outcomes,
    private readonly makers: { pictures: Pictures; recordings: Recordings; parts: TextParts },
    private readonly purges: Purges,
    private readonly tasks: Tasks,
  ) {
    this.unsettled = new MemoryCache(derivatives.cache, UNSETTLED);
  }

  /** Undefined for a caller who may not read the content. It never waits for a decoder. */
  async statusOf(view: ObjectView): Promise<DerivativeStatus | undefined> {
    if (!view.may('read')) return undefined;
    const sources = candidatesOf(view.object).filter(
      ({ mimeType, action }) => needsPreparing(mimeType) && view.may(action),
    );
    let status: Status = { state: 'none' };
    for (const source of sources) {
      const known = (await this.outcomes.of(source)) ?? this.unsettled.get(source);
      if (!known) void this.tasks.hurry('derivatives', source.pid);
      status = known ?? { state: 'pending' };
      if (status.state !== 'failed') break;
    }
    const technical = new Map<string, TechnicalFacts>();
    for (const source of sources) {
      const facts = await this.derivatives.factsIfKnown(source);
      if (facts) technical.set(source.id, facts.technical);
    }
    return { ...status, technical };
  }

  /** The tasks `derivatives` and, with `mayEncode`, `recordings`. */
  async prepare(pid: string, mayEncode: boolean): Promise<void> {
    const object = await this.catalog.objects.findUncached(pid);
    if (!object || object.record.state === 'Deleted') return;
    const sources = candidatesOf(object).filter(({ mimeType }) => needsPreparing(mimeType));
    // The original's facts are told even where a WEBVERSION is shown.
    if (sources[1]) await this.derivatives.facts(sources[1]).catch(() => undefined);
    for (const source of sources) {
      const known = await this.outcomes.of(source);
      // An outcome can outlast the access copy that it tells of.
      if (!known || (mayEncode && known.state === 'ready')) await this.settle(source, mayEncode);
      if ((await this.outcomes.of(source))?.state !== 'failed') return;
    }
  }

  private async settle(source: Source, mayEncode: boolean): Promise<void> {
    try {
      const outcome = await withSecondTry(() => this.make(source, mayEncode));
      await (outcome ? this.outcomes.record(source, outcome) : this.queueEncoding(source));
    } catch (thrown) {
      const error = await this.purges.explain(thrown);
      if (this.tasks.signal.aborted || codeOf(error) === 'gone') return;
      if (codeOf(error) === 'undecodable')
        return this.outcomes.record(source, { state: 'failed', reason: messageOf(error) });
      const reason = error instanceof ScriniumError ? error.message : "The server's log has the cause.";
      if (!isOutage(error)) this.unsettled.set(source, { state: 'failed', reason });
      throw error;
    }
  }

  private async queueEncoding(source: Source): Promise<void> {
    await this.tasks.queue('recordings', source.pid);
    this.unsettled.set(source, { state: 'pending' });
  }

  /** Undefined if it needs encoding, and may not. */
  private async make(source: Source, mayEncode: boolean): Promise<Outcome | undefined> {
    const { pictures, recordings, parts } = this.makers;
    const { pages, playable } = await this.derivatives.facts(source);
    // For all but a PDF, this makes the first page's pyramid.
    if (pages.length > 0)
      await pictures.fitted(source, 1, { width: THUMBNAIL_SIZE, height: THUMBNAIL_SIZE }, 'jpeg');
    if (source.kind === 'pdf') await parts.of(source);
    if (!mayEncode && (source.kind === 'audio' || playable === false)) return undefined;
    if (source.kind === 'audio') await recordings.waveform(source);
    if (playable === false) await recordings.clip(source, accessFormatOf(source), {});
    const missingFonts = source.kind === 'pdf' ? await this.derivatives.missingFonts(source) : [];
    return { state: 'ready', ...(missingFonts.length > 0 && { missingFonts }) };
  }
}
