import { randomUUID } from 'node:crypto';
import { mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { makeStill } from '../av/convert.js';
import { Ffmpeg } from '../av/ffmpeg.js';
import type { FfmpegPrograms } from '../av/locate.js';
import type { MediaFacts, PageFacts, Size, SourceFile } from '../facts.js';
import { checkPixels } from '../undecodable.js';
import { DecoderPool } from './decoder-pool.js';
import type { Jobs } from './decoder-process.js';
import { Lane } from './lane.js';

export interface DecodingLimits {
  /** How many jobs run at once in each lane. */
  concurrency: number;
  seconds: number;
  pixels: number;
}

const QUICK_PIXELS = 16_000_000;
const QUICK_BYTES = 10_000_000;

/** Quick jobs have a lane of their own, so that they never wait for a slow one. */
class Lanes {
  readonly quick: Lane;
  readonly slow: Lane;

  constructor(width: number) {
    this.quick = new Lane(width, 2000);
    this.slow = new Lane(width, 100);
  }

  choose(isQuick: boolean): Lane {
    return isQuick ? this.quick : this.slow;
  }

  close(): void {
    this.quick.close();
    this.slow.close();
  }
}

/** The processes that decode, and the lanes in which jobs wait for them. */
export class Decoders {
  readonly pool: DecoderPool;
  readonly ffmpeg: Ffmpeg;
  /** For pictures, and for the facts and text of any file. */
  readonly pictures: Lanes;
  /** For clips and waveforms, so that no number of them holds up a picture. */
  readonly recordings: Lanes;

  constructor(
    private readonly limits: DecodingLimits,
    programs: FfmpegPrograms | undefined,
    private readonly scratch: string,
  ) {
    this.pool = new DecoderPool(limits.seconds, scratch);
    this.ffmpeg = new Ffmpeg(programs, limits.seconds, limits.pixels);
    this.pictures = new Lanes(limits.concurrency);
    this.recordings = new Lanes(limits.concurrency);
  }

  close(): void {
    for (const part of [this.pictures, this.recordings, this.pool, this.ffmpeg]) part.close();
  }

  run<Name extends keyof Jobs>(
    lane: Lane,
    name: Name,
    args: Parameters<Jobs[Name]>,
    signal: AbortSignal | undefined,
  ): Promise<Awaited<ReturnType<Jobs[Name]>>> {
    return lane.run(() => this.pool.run(name, args, signal), signal);
  }

  runFfmpeg<T>(lane: Lane, job: (ffmpeg: Ffmpeg) => Promise<T>, signal: AbortSignal | undefined): Promise<T> {
    return lane.run(() => job(this.ffmpeg.withSignal(signal)), signal);
  }

  async inScratch<T>(work: (folder: string) => Promise<T>): Promise<T> {
    const folder = join(this.scratch, randomUUID());
    await mkdir(folder);
    try {
      return await work(folder);
    } finally {
      await rm(folder, { recursive: true, force: true, maxRetries: 3 });
    }
  }

  /** Runs `work` on a page, after ffmpeg has made a picture of it if it must. */
  async onPicture(
    source: SourceFile,
    facts: MediaFacts,
    page: PageFacts,
    folder: string,
    work: (picture: SourceFile, page: PageFacts) => Promise<void>,
    signal?: AbortSignal,
    lane = this.laneFor(page),
  ): Promise<void> {
    checkPixels(page, this.limits.pixels);
    await lane.run(async () => {
      if (!page.viaFfmpeg) return work(source, page);
      const still = { file: join(folder, 'still'), mimeType: 'image/png' };
      await makeStill(this.ffmpeg.withSignal(signal), source, facts, page, still.file);
      return work(still, { ...page, index: 0 });
    }, signal);
  }

  laneForBytes(bytes: number): Lane {
    return this.pictures.choose(bytes <= QUICK_BYTES);
  }

  laneFor({ width, height }: Size): Lane {
    return this.pictures.choose(width * height <= QUICK_PIXELS);
  }
}
