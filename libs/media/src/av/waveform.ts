import type { MediaFacts, SourceFile } from '../facts.js';
import { undecodable } from '../undecodable.js';
import type { Ffmpeg } from './ffmpeg.js';
import { soundOf } from './sound.js';

export interface Waveform {
  /** In seconds. */
  duration: number;
  /** The loudest sample in each of equal stretches, from 0 to 1. */
  peaks: number[];
}

const RATE = 16_000;
const MAX_PEAKS = 2000;

export async function measureWaveform(
  ffmpeg: Ffmpeg,
  source: SourceFile,
  facts: MediaFacts,
): Promise<Waveform> {
  const { technical } = facts;
  const sound = soundOf(facts);
  if (sound.length === 0) throw undecodable('it has no sound');
  // Two channels stay apart, because mixing can cancel them out.
  const channels = Math.min(technical.channels ?? 1, 2);
  const peaks = new Peaks();
  const output = [...sound, '-ar', String(RATE), '-f', 's16le', 'pipe:1'];
  await ffmpeg.convert([...ffmpeg.input(source), ...output], {
    extraSeconds: technical.duration,
    onOutput: (chunk) => peaks.add(chunk),
  });
  if (peaks.samples === 0) throw undecodable('it has no sound');
  return {
    duration: Number((peaks.samples / channels / RATE).toFixed(3)),
    peaks: peaks.values.map((peak) => Number((peak / 32768).toFixed(4))),
  };
}

/** The loudest sample of each interval. Intervals double in length as samples arrive, so the duration need not be known. */
class Peaks {
  values: number[] = [];
  samples = 0;
  private stretch = 2;
  private rest: Buffer = Buffer.alloc(0);

  add(chunk: Buffer): void {
    const bytes = Buffer.concat([this.rest, chunk]);
    this.rest = bytes.subarray(bytes.length - (bytes.length % 2));
    for (let at = 0; at + 1 < bytes.length; at += 2) {
      if (this.samples === this.stretch * MAX_PEAKS) this.halve();
      const slot = Math.floor(this.samples++ / this.stretch);
      this.values[slot] = Math.max(this.values[slot] ?? 0, Math.abs(bytes.readInt16LE(at)));
    }
  }

  private halve(): void {
    this.values = Array.from({ length: MAX_PEAKS / 2 }, (_, at) =>
      Math.max(...this.values.slice(2 * at, 2 * at + 2)),
    );
    this.stretch *= 2;
  }
}
