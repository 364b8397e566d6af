import { randomUUID } from 'node:crypto';
import { mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import {
  codeOf,
  hasEmbeddedTags,
  mediaKindOf,
  messageOf,
  needsPreparing,
  ScriniumError,
  type StoredContents,
} from '@scrinium/model';
import { type Clip, lengthOf, makeClip, makeStill } from './av/convert.js';
import { Ffmpeg } from './av/ffmpeg.js';
import { inspectRecording } from './av/inspect.js';
import type { FfmpegPrograms } from './av/locate.js';
import { measureWaveform, type Waveform } from './av/waveform.js';
import { DecoderPool } from './decoding/decoder-pool.js';
import type { Jobs } from './decoding/decoder-process.js';
import { Lane } from './decoding/lane.js';
import { MAX_SVG_SECONDS } from './documents/limits.js';
import type { ViewName } from './documents/views.js';
import { videoTags } from './embedded/recording.js';
import { type EmbeddedTags, merged } from './embedded/tags.js';
import type { Cut, MediaFacts, PageFacts, Size, SourceFile } from './facts.js';
import { hashOfSystemFonts } from './fonts/system-fonts.js';
import type { OcrEngine, OcrOptions } from './ocr/engines.js';
import { Recogniser } from './ocr/recogniser.js';
import type { PyramidOptions } from './pictures/build-pyramid.js';
import type { Icon } from './pictures/icon.js';
import { checkPixels, isLastingFailure, undecodable } from './undecodable.js';

const TRIAL_SIZE = 64;

export interface DecodingLimits {
  /** How many jobs run at once in each lane. */
  concurrency: number;
  seconds: number;
  pixels: number;
}

const QUICK_PIXELS = 16_000_000;
const QUICK_BYTES = 10_000_000;
const QUICK_SECONDS = 30;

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

/**
 * All decoding, each job in another process and within the limits. Methods write to the `target` that they are
 * given. Their `signal` ends the job, whether it waits or runs.
 */
export class Media {
  readonly ocr: Recogniser;
  private readonly pool: DecoderPool;
  private readonly ffmpeg: Ffmpeg;
  /** For pictures, and for the facts and text of any file. */
  private readonly pictures: Lanes;
  /** For clips and waveforms, so that no number of them holds up a picture. */
  private readonly recordings: Lanes;
  private hashingFonts: Promise<string> | undefined;

  constructor(
    private readonly limits: DecodingLimits,
    readonly programs: FfmpegPrograms | undefined,
    private readonly scratch: string,
    ocr: OcrOptions,
  ) {
    this.ocr = new Recogniser(ocr, limits.seconds, scratch);
    this.pool = new DecoderPool(limits.seconds, scratch);
    this.ffmpeg = new Ffmpeg(programs, limits.seconds, limits.pixels);
    this.pictures = new Lanes(limits.concurrency);
    this.recordings = new Lanes(limits.concurrency);
  }

  async inspect(source: SourceFile, signal?: AbortSignal): Promise<MediaFacts> {
    const { quick } = this.pictures;
    return ['audio', 'video'].includes(mediaKindOf(source.mimeType) ?? '')
      ? this.runFfmpeg(quick, (ffmpeg) => inspectRecording(ffmpeg, source), signal)
      : this.runDecoder(quick, 'inspectPicture', [source], signal);
  }

  async pyramid(
    source: SourceFile,
    facts: MediaFacts,
    page: PageFacts,
    options: PyramidOptions,
    target: string,
    signal?: AbortSignal,
  ): Promise<void> {
    await this.inScratch((folder) => {
      const build = (picture: SourceFile, itsPage: PageFacts) =>
        this.pool.run('buildPyramid', [picture, itsPage, options, folder, target], signal);
      return this.onPicture(source, facts, page, folder, build, signal);
    });
  }

  /** Writes the words of a page, for `writeAlto`. */
  async recognise(
    source: SourceFile,
    facts: MediaFacts,
    page: PageFacts,
    engine: OcrEngine,
    target: string,
    signal: AbortSignal,
  ): Promise<void> {
    await this.inScratch((folder) => {
      const scan = join(folder, 'scan.pnm');
      const read = async (picture: SourceFile, itsPage: PageFacts) => {
        await this.pool.run('drawScan', [picture, itsPage, folder, scan], signal);
        await writeFile(target, await this.ocr.read(scan, engine, folder, signal));
      };
      return this.onPicture(source, facts, page, folder, read, signal, this.ocr.lane);
    });
  }

  /** Whether it is a picture, or a PDF that has a page without text. One that cannot be decoded has no pages. */
  async lacksText(source: SourceFile, bytes: number, signal?: AbortSignal): Promise<boolean> {
    const kind = mediaKindOf(source.mimeType);
    if (kind !== 'pdf') return kind === 'picture';
    try {
      return await this.runDecoder(this.laneForBytes(bytes), 'pdfLacksText', [source.file], signal);
    } catch (error) {
      if (isLastingFailure(error)) return false;
      throw error;
    }
  }

  /** A whole page as one JPEG of at most `size` pixels a side, without a pyramid. */
  async pageJpeg(
    source: SourceFile,
    facts: MediaFacts,
    page: PageFacts,
    size: number,
    target: string,
    signal: AbortSignal,
  ): Promise<void> {
    await this.inScratch((folder) => {
      const draw = (picture: SourceFile, itsPage: PageFacts) =>
        this.pool.run('drawPreview', [picture, itsPage, size, folder, target], signal);
      return this.onPicture(source, facts, page, folder, draw, signal, this.pictures.slow);
    });
  }

  /** A small JPEG of any file; an icon where it has no picture. */
  async preview(source: SourceFile, size: number): Promise<Buffer> {
    return this.inScratch(async (folder) => {
      const target = join(folder, 'preview');
      try {
        if (!(await this.drawFirstPage(source, size, folder, target))) throw undecodable('it has no picture');
      } catch (error) {
        if (codeOf(error) !== 'undecodable') throw error;
        await this.icon(mediaKindOf(source.mimeType) === 'audio' ? 'sound' : 'file', size, target);
      }
      return readFile(target);
    });
  }

  /** Whether its facts and its first picture can be decoded. A file of a kind that is never decoded counts as readable. */
  async isReadable(source: SourceFile): Promise<boolean> {
    if (!needsPreparing(source.mimeType)) return true;
    try {
      await this.inScratch((folder) => this.drawFirstPage(source, TRIAL_SIZE, folder, join(folder, 'trial')));
      return true;
    } catch (error) {
      if (codeOf(error) === 'undecodable') return false;
      throw error;
    }
  }

  /** False if it has none, as a sound. */
  private async drawFirstPage(
    source: SourceFile,
    size: number,
    folder: string,
    target: string,
  ): Promise<boolean> {
    const facts = await this.inspect(source);
    const [page] = facts.pages;
    if (!page) return false;
    await this.onPicture(source, facts, page, folder, (picture, itsPage) =>
      this.pool.run('drawPreview', [picture, itsPage, size, folder, target]),
    );
    return true;
  }

  async cut(pyramid: string, cut: Cut, quality: number, target: string, signal?: AbortSignal): Promise<void> {
    await this.runDecoder(this.laneFor(cut), 'cutFromPyramid', [pyramid, cut, quality, target], signal);
  }

  async pdfPage(
    source: SourceFile,
    page: PageFacts,
    cut: Cut,
    quality: number,
    target: string,
    signal?: AbortSignal,
  ): Promise<void> {
    checkPixels(cut, this.limits.pixels);
    await this.runDecoder(this.laneFor(cut), 'drawPdfPage', [source, page, cut, quality, target], signal);
  }

  async icon(
    icon: Icon,
    size: number,
    target: string,
    format: 'jpeg' | 'png' = 'jpeg',
    signal?: AbortSignal,
  ): Promise<void> {
    await this.runDecoder(this.pictures.quick, 'renderIcon', [icon, size, target, format], signal);
  }

  async text(source: SourceFile, bytes: number, target: string, signal?: AbortSignal): Promise<void> {
    await this.runDecoder(this.laneForBytes(bytes), 'extractText', [source, target], signal);
  }

  async parts(source: SourceFile, bytes: number, target: string, signal?: AbortSignal): Promise<void> {
    await this.runDecoder(this.laneForBytes(bytes), 'writeParts', [source, target], signal);
  }

  async pdfContents(source: SourceFile, bytes: number, signal?: AbortSignal): Promise<StoredContents> {
    return this.runDecoder(this.laneForBytes(bytes), 'readPdfContents', [source.file], signal);
  }

  /** The fonts of a PDF whose text is not drawn in full, as it does not embed them and no system font fits. */
  async missingFonts(source: SourceFile, bytes: number, signal?: AbortSignal): Promise<string[]> {
    return this.runDecoder(this.laneForBytes(bytes), 'findMissingFonts', [source.file], signal);
  }

  /** What a file says about itself. One that cannot be decoded says nothing. */
  async embedded(source: SourceFile, bytes: number, signal?: AbortSignal): Promise<EmbeddedTags> {
    if (!hasEmbeddedTags(source.mimeType)) return merged();
    const kind = mediaKindOf(source.mimeType);
    // Only a PDF and an e-mail are read whole.
    const lane = this.laneForBytes(kind === 'pdf' || kind === 'text' ? bytes : 0);
    try {
      return await (kind === 'video'
        ? this.runFfmpeg(lane, (ffmpeg) => videoTags(ffmpeg, source), signal)
        : this.runDecoder(lane, 'readEmbedded', [source], signal));
    } catch (error) {
      if (isLastingFailure(error)) return merged();
      throw error;
    }
  }

  async view(
    name: ViewName,
    file: string,
    bytes: number,
    target: string,
    signal?: AbortSignal,
  ): Promise<void> {
    await this.runDecoder(this.laneForBytes(bytes), 'writeView', [name, file, target], signal);
  }

  /** A few bytes of SVG can keep a renderer busy for hours, so it gets less time than other files. */
  async drawSvg(
    file: string,
    box: Size,
    format: 'png' | 'jpeg',
    target: string,
    signal: AbortSignal,
  ): Promise<void> {
    const draw = () => this.pool.run('drawSvg', [file, box, format, target], signal, MAX_SVG_SECONDS);
    await this.pictures.quick.run(draw, signal).catch((error: unknown) => {
      // A lasting failure is remembered, so that not each request for its thumbnail takes that long again.
      throw codeOf(error) === 'undecodable' ? new ScriniumError('undecodable', messageOf(error)) : error;
    });
  }

  /** A hash of the system's fonts, as they were at the first call. */
  fontsHash(): Promise<string> {
    return (this.hashingFonts ??= hashOfSystemFonts());
  }

  async clip(
    source: SourceFile,
    facts: MediaFacts,
    clip: Clip,
    target: string,
    signal?: AbortSignal,
  ): Promise<void> {
    const lane = this.recordings.choose(clip.format === 'mp3' && lengthOf(clip, facts) <= QUICK_SECONDS);
    await this.runFfmpeg(lane, (ffmpeg) => makeClip(ffmpeg, source, facts, clip, target), signal);
  }

  async waveform(source: SourceFile, facts: MediaFacts, signal?: AbortSignal): Promise<Waveform> {
    const lane = this.recordings.choose((facts.technical.duration ?? 0) <= 10 * QUICK_SECONDS);
    return this.runFfmpeg(lane, (ffmpeg) => measureWaveform(ffmpeg, source, facts), signal);
  }

  /** Replaces the decoder processes, whose memory holds joined tiles and other remains of the files that they read. */
  forgetContent(): void {
    this.pool.retireAll();
    this.ocr.pool.retireAll();
  }

  /** Ends all jobs. Nothing is lost, as a derivative is made again when it is needed. */
  close(): void {
    for (const part of [this.pictures, this.recordings, this.pool, this.ffmpeg, this.ocr]) part.close();
  }

  private runDecoder<Name extends keyof Jobs>(
    lane: Lane,
    name: Name,
    args: Parameters<Jobs[Name]>,
    signal: AbortSignal | undefined,
  ): Promise<Awaited<ReturnType<Jobs[Name]>>> {
    return lane.run(() => this.pool.run(name, args, signal), signal);
  }

  private runFfmpeg<T>(
    lane: Lane,
    job: (ffmpeg: Ffmpeg) => Promise<T>,
    signal: AbortSignal | undefined,
  ): Promise<T> {
    return lane.run(() => job(this.ffmpeg.withSignal(signal)), signal);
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

  private laneForBytes(bytes: number): Lane {
    return this.pictures.choose(bytes <= QUICK_BYTES);
  }

  private laneFor({ width, height }: Size): Lane {
    return this.pictures.choose(width * height <= QUICK_PIXELS);
  }
}
