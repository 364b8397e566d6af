import { readFile, writeFile } from 'node:fs/promises';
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
import { type Clip, lengthOf, makeClip } from './av/convert.js';
import { inspectRecording } from './av/inspect.js';
import type { FfmpegPrograms } from './av/locate.js';
import { measureWaveform, type Waveform } from './av/waveform.js';
import { Decoders, type DecodingLimits } from './decoding/decoders.js';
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

const QUICK_SECONDS = 30;

/**
 * All decoding, each job in another process and within the limits. Methods write to the `target` that they are
 * given. Their `signal` ends the job, whether it waits or runs.
 */
export class Media {
  readonly ocr: Recogniser;
  private readonly decoders: Decoders;
  private hashingFonts: Promise<string> | undefined;

  constructor(
    private readonly limits: DecodingLimits,
    readonly programs: FfmpegPrograms | undefined,
    scratch: string,
    ocr: OcrOptions,
  ) {
    this.ocr = new Recogniser(ocr, limits.seconds, scratch);
    this.decoders = new Decoders(limits, programs, scratch);
  }

  async inspect(source: SourceFile, signal?: AbortSignal): Promise<MediaFacts> {
    const { quick } = this.decoders.pictures;
    return ['audio', 'video'].includes(mediaKindOf(source.mimeType) ?? '')
      ? this.decoders.runFfmpeg(quick, (ffmpeg) => inspectRecording(ffmpeg, source), signal)
      : this.decoders.run(quick, 'inspectPicture', [source], signal);
  }

  async pyramid(
    source: SourceFile,
    facts: MediaFacts,
    page: PageFacts,
    options: PyramidOptions,
    target: string,
    signal?: AbortSignal,
  ): Promise<void> {
    await this.decoders.inScratch((folder) => {
      const build = (picture: SourceFile, itsPage: PageFacts) =>
        this.decoders.pool.run('buildPyramid', [picture, itsPage, options, folder, target], signal);
      return this.decoders.onPicture(source, facts, page, folder, build, signal);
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
    await this.decoders.inScratch((folder) => {
      const scan = join(folder, 'scan.pnm');
      const read = async (picture: SourceFile, itsPage: PageFacts) => {
        await this.decoders.pool.run('drawScan', [picture, itsPage, folder, scan], signal);
        await writeFile(target, await this.ocr.read(scan, engine, folder, signal));
      };
      return this.decoders.onPicture(source, facts, page, folder, read, signal, this.ocr.lane);
    });
  }

  /** Whether it is a picture, or a PDF that has a page without text. One that cannot be decoded has no pages. */
  async lacksText(source: SourceFile, bytes: number, signal?: AbortSignal): Promise<boolean> {
    const kind = mediaKindOf(source.mimeType);
    if (kind !== 'pdf') return kind === 'picture';
    try {
      return await this.decoders.run(
        this.decoders.laneForBytes(bytes),
        'pdfLacksText',
        [source.file],
        signal,
      );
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
    await this.decoders.inScratch((folder) => {
      const draw = (picture: SourceFile, itsPage: PageFacts) =>
        this.decoders.pool.run('drawPreview', [picture, itsPage, size, folder, target], signal);
      return this.decoders.onPicture(source, facts, page, folder, draw, signal, this.decoders.pictures.slow);
    });
  }

  /** A small JPEG of any file; an icon where it has no picture. */
  async preview(source: SourceFile, size: number): Promise<Buffer> {
    return this.decoders.inScratch(async (folder) => {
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
      await this.decoders.inScratch((folder) =>
        this.drawFirstPage(source, TRIAL_SIZE, folder, join(folder, 'trial')),
      );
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
    await this.decoders.onPicture(source, facts, page, folder, (picture, itsPage) =>
      this.decoders.pool.run('drawPreview', [picture, itsPage, size, folder, target]),
    );
    return true;
  }

  async cut(pyramid: string, cut: Cut, quality: number, target: string, signal?: AbortSignal): Promise<void> {
    await this.decoders.run(
      this.decoders.laneFor(cut),
      'cutFromPyramid',
      [pyramid, cut, quality, target],
      signal,
    );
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
    await this.decoders.run(
      this.decoders.laneFor(cut),
      'drawPdfPage',
      [source, page, cut, quality, target],
      signal,
    );
  }

  async icon(
    icon: Icon,
    size: number,
    target: string,
    format: 'jpeg' | 'png' = 'jpeg',
    signal?: AbortSignal,
  ): Promise<void> {
    await this.decoders.run(this.decoders.pictures.quick, 'renderIcon', [icon, size, target, format], signal);
  }

  async text(source: SourceFile, bytes: number, target: string, signal?: AbortSignal): Promise<void> {
    await this.decoders.run(this.decoders.laneForBytes(bytes), 'extractText', [source, target], signal);
  }

  async parts(source: SourceFile, bytes: number, target: string, signal?: AbortSignal): Promise<void> {
    await this.decoders.run(this.decoders.laneForBytes(bytes), 'writeParts', [source, target], signal);
  }

  async pdfContents(source: SourceFile, bytes: number, signal?: AbortSignal): Promise<StoredContents> {
    return this.decoders.run(this.decoders.laneForBytes(bytes), 'readPdfContents', [source.file], signal);
  }

  /** The fonts of a PDF whose text is not drawn in full, as it does not embed them and no system font fits. */
  async missingFonts(source: SourceFile, bytes: number, signal?: AbortSignal): Promise<string[]> {
    return this.decoders.run(this.decoders.laneForBytes(bytes), 'findMissingFonts', [source.file], signal);
  }

  /** What a file says about itself. One that cannot be decoded says nothing. */
  async embedded(source: SourceFile, bytes: number, signal?: AbortSignal): Promise<EmbeddedTags> {
    if (!hasEmbeddedTags(source.mimeType)) return merged();
    const kind = mediaKindOf(source.mimeType);
    // Only a PDF and an e-mail are read whole.
    const lane = this.decoders.laneForBytes(kind === 'pdf' || kind === 'text' ? bytes : 0);
    try {
      return await (kind === 'video'
        ? this.decoders.runFfmpeg(lane, (ffmpeg) => videoTags(ffmpeg, source), signal)
        : this.decoders.run(lane, 'readEmbedded', [source], signal));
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
    await this.decoders.run(this.decoders.laneForBytes(bytes), 'writeView', [name, file, target], signal);
  }

  /** A few bytes of SVG can keep a renderer busy for hours, so it gets less time than other files. */
  async drawSvg(
    file: string,
    box: Size,
    format: 'png' | 'jpeg',
    target: string,
    signal: AbortSignal,
  ): Promise<void> {
    const draw = () =>
      this.decoders.pool.run('drawSvg', [file, box, format, target], signal, MAX_SVG_SECONDS);
    await this.decoders.pictures.quick.run(draw, signal).catch((error: unknown) => {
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
    const lane = this.decoders.recordings.choose(
      clip.format === 'mp3' && lengthOf(clip, facts) <= QUICK_SECONDS,
    );
    await this.decoders.runFfmpeg(lane, (ffmpeg) => makeClip(ffmpeg, source, facts, clip, target), signal);
  }

  async waveform(source: SourceFile, facts: MediaFacts, signal?: AbortSignal): Promise<Waveform> {
    const lane = this.decoders.recordings.choose((facts.technical.duration ?? 0) <= 10 * QUICK_SECONDS);
    return this.decoders.runFfmpeg(lane, (ffmpeg) => measureWaveform(ffmpeg, source, facts), signal);
  }

  /** Replaces the decoder processes, whose memory holds joined tiles and other remains of the files that they read. */
  forgetContent(): void {
    this.decoders.pool.retireAll();
    this.ocr.pool.retireAll();
  }

  /** Ends all jobs. Nothing is lost, as a derivative is made again when it is needed. */
  close(): void {
    this.decoders.close();
    this.ocr.close();
  }
}
