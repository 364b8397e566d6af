import { writeFile } from 'node:fs/promises';
import { type Clip, CLIP_TYPES, undecodable } from '@scrinium/media';
import { ScriniumError } from '@scrinium/model';
import type { Waiter } from '../platform/derivative-cache.js';
import type { Tasks } from '../platform/tasks/tasks.js';
import type { Derivatives, Derived } from './derivatives.js';
import type { Source } from '../core/archive/source.js';

/** Two positions in a recording, in milliseconds from its start. */
export interface Stretch {
  startMilliSecs?: number | undefined;
  maxMilliSecs?: number | undefined;
}

export const accessFormatOf = ({ kind }: Source): Clip['format'] => (kind === 'audio' ? 'mp3' : 'mp4');

/** Clips and waveforms of sound and video. The clip of a whole recording is its access copy. */
export class Recordings {
  constructor(
    private readonly derivatives: Derivatives,
    private readonly tasks: Tasks,
  ) {}

  /** A waiter who wants only headers has nothing encoded, and gets just the type of a clip that is not yet made. */
  async clip(
    source: Source,
    format: Clip['format'],
    stretch: Stretch,
    waiter?: Waiter,
  ): Promise<(Derived & { mimeType: string }) | { mimeType: string }> {
    const { startMilliSecs: start = 0, maxMilliSecs: end = Infinity } = stretch;
    if (end <= start) {
      throw new ScriniumError(
        'invalid-request',
        `maxMilliSecs is the position to stop at, so it must be above startMilliSecs (${start}).`,
      );
    }
    const facts = await this.factsOf(source, waiter);
    const length = Math.round((facts.technical.duration ?? 0) * 1000);
    if (start > 0 && start >= length) {
      throw new ScriniumError(
        'invalid-request',
        `startMilliSecs is ${start}, but the recording ends at ${length}.`,
      );
    }
    const clip = {
      format,
      start: start / 1000,
      end: end < length ? end / 1000 : undefined,
    };
    const recipe = this.derivatives.recipe(
      source,
      `clip-${start}-${end < length ? end : 'end'}.${format}`,
      (file, target, signal) => this.derivatives.media.clip(file, facts, clip, target, signal),
    );
    const keyed = { ...recipe, isLocal: start > 0 || end < length };
    const mimeType = CLIP_TYPES[format];
    if (waiter && (await this.derivatives.needsMaking(keyed))) {
      if (waiter.wantsHeadersOnly) return { mimeType };
      // A swept access copy can take longer to make than any player waits.
      if (!keyed.isLocal && facts.playable === false && format === accessFormatOf(source))
        await this.tasks.queue('recordings', source.pid);
    }
    return { ...(await this.derivatives.get(keyed, waiter)), mimeType };
  }

  async waveform(source: Source, waiter?: Waiter): Promise<Derived> {
    const facts = await this.factsOf(source, waiter);
    const recipe = this.derivatives.recipe(source, 'waveform', async (file, target, signal) =>
      writeFile(target, JSON.stringify(await this.derivatives.media.waveform(file, facts, signal))),
    );
    return this.derivatives.get(recipe, waiter);
  }

  private async factsOf(source: Source, waiter?: Waiter) {
    if (source.kind !== 'audio' && source.kind !== 'video')
      throw undecodable(`${source.mimeType} is neither sound nor video`);
    return this.derivatives.facts(source, waiter);
  }
}
