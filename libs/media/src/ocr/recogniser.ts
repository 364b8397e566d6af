import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { because, ScriniumError } from '@scrinium/model';
import { DecoderPool } from '../decoding/decoder-pool.js';
import { Lane } from '../decoding/lane.js';
import type { PageFacts, SourceFile } from '../facts.js';
import { findEngines, type OcrEngine, type OcrOptions } from './engines.js';
import { readWithSystem } from './system-engine.js';

/** A language that is installed shows after this time, without a restart. */
const LOOK_AGAIN_MS = 60_000;

/** Runs OCR in a lane and in processes of its own, so that no picture waits behind it. */
export class Recogniser {
  readonly lane: Lane;
  readonly pool: DecoderPool;
  private found: { engines: Promise<OcrEngine[]>; at: number } | undefined;

  constructor(
    readonly options: OcrOptions,
    private readonly seconds: number,
    scratch: string,
  ) {
    // Runs look only a few pages ahead, which bounds the queue.
    this.lane = new Lane(options.pages, Infinity);
    this.pool = new DecoderPool(seconds, scratch, true);
  }

  /** Each with all its languages, the faster one first. */
  engines(): Promise<OcrEngine[]> {
    const now = performance.now();
    if (!this.found || now - this.found.at > LOOK_AGAIN_MS)
      this.found = { engines: findEngines(this.options), at: now };
    return this.found.engines;
  }

  /** The first that has all of them, set to these languages. */
  async engineFor(languages: string[]): Promise<OcrEngine> {
    const engines = await this.engines();
    const engine = engines.find((one) => languages.every((language) => one.languages.includes(language)));
    if (engine) return { ...engine, languages };
    const offered = engines.map((one) => `${one.name} has ${one.languages.join(', ') || 'none'}.`);
    const asked = languages.join(' + ');
    throw new ScriniumError(
      'invalid-request',
      `No OCR engine of this server reads ${asked}. ${offered.join(' ') || 'SCRINIUM_TESSERACT is not Tesseract 4 or later.'}`,
      because('ocr-language', { languages: asked }),
    );
  }

  /** Writes a page's words to `target` as TSV. Call it in the lane. */
  async read(
    source: SourceFile,
    page: PageFacts,
    engine: OcrEngine,
    scratch: string,
    target: string,
    signal: AbortSignal,
  ): Promise<void> {
    const picture = join(scratch, 'scan.pnm');
    await this.pool.run('drawScan', [source, page, scratch, picture], signal);
    await writeFile(target, await this.wordsIn(picture, engine, scratch, signal));
  }

  close(): void {
    this.lane.close();
    this.pool.close();
  }

  private wordsIn(picture: string, engine: OcrEngine, scratch: string, signal: AbortSignal): Promise<string> {
    if (engine.name === 'Tesseract')
      return readWithSystem(engine.program, engine.languages, picture, this.seconds, signal);
    const files = engine.languages.map((name): [string, string] => [name, engine.files[name] ?? '']);
    return this.pool.run('readWithBundled', [files, picture, scratch], signal);
  }
}
