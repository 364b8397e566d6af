import { randomUUID } from 'node:crypto';
import { mkdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { codeOf, mediaKindOf } from '@scrinium/model';
import { type Clip, lengthOf, makeClip, makeStill } from './av/convert.js';
import { Ffmpeg } from './av/ffmpeg.js';
import { inspectRecording } from './av/inspect.js';
import type { FfmpegPrograms } from './av/locate.js';
import { measureWaveform, type Waveform } from './av/waveform.js';
import { DecoderPool } from './decoding/decoder-pool.js';
import { Lane } from './decoding/lane.js';
import type { Cut, MediaFacts, PageFacts, Size, SourceFile } from './facts.js';
import { hashOfSystemFonts } from './fonts/system-fonts.js';
import type { PyramidOptions } from './pictures/build-pyramid.js';
import type { Icon } from './pictures/icon.js';
import { checkPixels, undecodable } from './undecodable.js';

export interface DecodingLimits {
  /** How many quick jobs run at once, and as many slow ones. */
  concurrency: number;
  seconds: number;
  pixels: number;
}

const QUICK_PIXELS = 16_000_000;
const QUICK_BYTES = 10_000_000;
const QUICK_SECONDS = 30;

/** All decoding, each job in another process and within the limits. Methods write to the `target` that they are given. */
export class Media {
  private readonly pool: DecoderPool;
  private readonly ffmpeg: Ffmpeg;
  /** Two lanes, so that a tile never waits for a film. */
  private readonly quick: Lane;
  private readonly slow: Lane;
  private hashingFonts: Promise<string> | undefined;

  constructor(
    private readonly limits: DecodingLimits,
    readonly programs: FfmpegPrograms | undefined,
    private readonly scratch: string,
  ) {
    this.pool = new DecoderPool(limits.seconds, scratch);
    this.ffmpeg = new Ffmpeg(programs, limits.seconds, limits.pixels);
    this.quick = new Lane(limits.concurrency, 2000);
    this.slow = new Lane(limits.concurrency, 100);
  }

  async inspect(source: SourceFile): Promise<MediaFacts> {
    const isRecording = ['audio', 'video'].includes(mediaKindOf(source.mimeType) ?? '');
    return this.quick.run(() =>
      isRecording ? inspectRecording(this.ffmpeg, source) : this.pool.run('inspectPicture', source),
    );
  }

  async pyramid(
    source: SourceFile,
    facts: MediaFacts,
    page: PageFacts,
    options: PyramidOptions,
    target: string,
  ): Promise<void> {
    await this.inScratch((folder) =>
      this.onPicture(source, facts, page, folder, (picture, itsPage) =>
        this.pool.run('buildPyramid', picture, itsPage, options, folder, target),
      ),
    );
  }

  /** A small JPEG of any file; an icon where it has no picture. */
  async preview(source: SourceFile, size: number): Promise<Buffer> {
    return this.inScratch(async (folder) => {
      const target = join(folder, 'preview');
      try {
        const facts = await this.inspect(source);
        const [page] = facts.pages;
        if (!page) throw undecodable('it has no picture');
        await this.onPicture(source, facts, page, folder, (picture, itsPage) =>
          this.pool.run('drawPreview', picture, itsPage, size, folder, target),
        );
      } catch (error) {
        if (codeOf(error) !== 'undecodable') throw error;
        await this.icon(mediaKindOf(source.mimeType) === 'audio' ? 'sound' : 'file', size, target);
      }
      return readFile(target);
    });
  }

  async cut(pyramid: string, cut: Cut, quality: number, target: string): Promise<void> {
    await this.laneFor(cut).run(() => this.pool.run('cutFromPyramid', pyramid, cut, quality, target));
  }

  async pdfPage(
    source: SourceFile,
    page: PageFacts,
    cut: Cut,
    quality: number,
    target: string,
  ): Promise<void> {
    checkPixels(cut, this.limits.pixels);
    await this.laneFor(cut).run(() => this.pool.run('drawPdfPage', source, page, cut, quality, target));
  }

  async icon(icon: Icon, size: number, target: string, format: 'jpeg' | 'png' = 'jpeg'): Promise<void> {
    await this.quick.run(() => this.pool.run('renderIcon', icon, size, target, format));
  }

  async text(source: SourceFile, bytes: number, target: string): Promise<void> {
    await this.laneForBytes(bytes).run(() => this.pool.run('extractText', source, target));
  }

  /** The fonts of a PDF whose text is not drawn in full, as it does not embed them and no system font fits. */
  async missingFonts(source: SourceFile, bytes: number): Promise<string[]> {
    return this.laneForBytes(bytes).run(() => this.pool.run('findMissingFonts', source.file));
  }

  /** Names the set of system fonts, as it was when this was first asked. */
  fontsHash(): Promise<string> {
    return (this.hashingFonts ??= hashOfSystemFonts());
  }

  async clip(source: SourceFile, facts: MediaFacts, clip: Clip, target: string): Promise<void> {
    const isQuick = clip.format === 'mp3' && lengthOf(clip, facts) <= QUICK_SECONDS;
    await (isQuick ? this.quick : this.slow).run(() => makeClip(this.ffmpeg, source, facts, clip, target));
  }

  async waveform(source: SourceFile, facts: MediaFacts): Promise<Waveform> {
    const isQuick = (facts.technical.duration ?? 0) <= 10 * QUICK_SECONDS;
    return (isQuick ? this.quick : this.slow).run(() => measureWaveform(this.ffmpeg, source, facts));
  }

  /** Ends the work in hand. Nothing is lost, as it is all made again when it is needed. */
  close(): void {
    for (const part of [this.quick, this.slow, this.pool, this.ffmpeg]) part.close();
  }

  private async inScratch<T>(work: (folder: string) => Promise<T>): Promise<T> {
    const folder = join(this.scratch, randomUUID());
    await mkdir(folder);
    try {
      return await work(folder);
    } finally {
      await rm(folder, { recursive: true, force: true, maxRetries: 3 });
    }
  }

  /** Runs `work` on a page, after ffmpeg has made a picture of it if it must. */
  private async onPicture(
    source: SourceFile,
    facts: MediaFacts,
    page: PageFacts,
    folder: string,
    work: (picture: SourceFile, page: PageFacts) => Promise<void>,
  ): Promise<void> {
    checkPixels(page, this.limits.pixels);
    await this.laneFor(page).run(async () => {
      if (!page.viaFfmpeg) return work(source, page);
      const still = { file: join(folder, 'still'), mimeType: 'image/png' };
      await makeStill(this.ffmpeg, source, facts, page, still.file);
      return work(still, { ...page, index: 0 });
    });
  }

  private laneForBytes(bytes: number): Lane {
    return bytes <= QUICK_BYTES ? this.quick : this.slow;
  }

  private laneFor({ width, height }: Size): Lane {
    return width * height <= QUICK_PIXELS ? this.quick : this.slow;
  }
}
