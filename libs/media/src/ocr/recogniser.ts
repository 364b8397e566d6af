import { because, ScriniumError } from '@scrinium/model';
import { DecoderPool } from '../decoding/decoder-pool.js';
import { Lane } from '../decoding/lane.js';
import { findEngines, type OcrEngine, type OcrOptions } from './engines.js';
import { readWithSystem } from './system-engine.js';

/** A language that is installed shows after this time, without a restart. */
const LOOK_AGAIN_MS = 60_000;

/** Runs the engines in a lane and in processes of their own, so that no picture waits behind them. */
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

  /** The words of what `drawScan` has drawn, as TSV. Call it in the lane. */
  read(picture: string, engine: OcrEngine, scratch: string, signal: AbortSignal): Promise<string> {
    if (engine.name === 'Tesseract')
      return readWithSystem(engine.program, engine.languages, picture, this.seconds, signal);
    const files = engine.languages.map((name): [string, string] => [name, engine.files[name] ?? '']);
    return this.pool.run('readWithBundled', [files, picture, scratch], signal);
  }

  close(): void {
    this.lane.close();
    this.pool.close();
  }
}
