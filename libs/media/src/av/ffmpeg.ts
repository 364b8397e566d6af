import { type ChildProcess, spawn } from 'node:child_process';
import { resolve as absolute } from 'node:path';
import { environmentWithoutSecrets } from '../decoding/environment.js';
import { killWithParent } from '../decoding/watchdog.js';
import type { SourceFile } from '../facts.js';
import { fromDecoder, interrupted, undecodable } from '../undecodable.js';
import type { FfmpegPrograms } from './locate.js';

/** The demuxer for each type. ffmpeg never has a free choice, or a deposited playlist could read other files. */
const DEMUXERS = new Map(
  Object.entries({
    aac: ['audio/aac'],
    ac3: ['audio/vnd.dolby.dd-raw'],
    aiff: ['audio/aiff'],
    amr: ['audio/amr'],
    ape: ['audio/ape'],
    asf: ['audio/x-ms-asf', 'video/x-ms-asf'],
    avi: ['video/x-msvideo'],
    bmp_pipe: ['image/bmp'],
    caf: ['audio/x-caf'],
    dv: ['video/x-dv'],
    dsf: ['audio/x-dsf'],
    flac: ['audio/flac'],
    flv: ['video/x-flv'],
    j2k_pipe: ['image/jp2', 'image/jpx', 'image/j2c'],
    matroska: ['video/x-matroska', 'video/webm', 'audio/x-matroska', 'audio/webm'],
    mov: ['video/mp4', 'video/quicktime', 'video/3gpp', 'video/3gpp2', 'video/mj2', 'audio/mp4'],
    mp3: ['audio/mpeg'],
    // A program stream, or bare video.
    'mpeg,mpegvideo': ['video/mpeg'],
    mpegts: ['video/mp2t'],
    mxf: ['application/mxf'],
    ogg: ['audio/ogg', 'video/ogg'],
    voc: ['audio/x-voc'],
    wav: ['audio/wav'],
    wv: ['audio/wavpack'],
  }).flatMap(([demuxer, types]) => types.map((type) => [type, demuxer] as const)),
);

const MAX_OUTPUT = 4_000_000;

export interface RunOptions {
  /** Time on top of the usual limit, for work that grows with a recording's length. */
  extraSeconds?: number;
  /** Takes standard output as it comes, which is then not returned. */
  onOutput?: (chunk: Buffer) => void;
}

/** Runs ffmpeg and ffprobe, within a time limit. */
export class Ffmpeg {
  constructor(
    private readonly programs: FfmpegPrograms | undefined,
    private readonly seconds: number,
    readonly maxPixels: number,
    private readonly running = new Set<ChildProcess>(),
    private readonly signal?: AbortSignal,
  ) {}

  /** The same programs for one job, whose processes are killed when `signal` aborts. */
  withSignal(signal: AbortSignal | undefined): Ffmpeg {
    return new Ffmpeg(this.programs, this.seconds, this.maxPixels, this.running, signal);
  }

  /** The arguments that open a stored file, and nothing else. */
  input({ file, mimeType }: SourceFile): string[] {
    const demuxer = DEMUXERS.get(mimeType);
    if (!demuxer) throw undecodable(`there is no decoder for ${mimeType}`);
    const limits = [
      '-protocol_whitelist',
      'file',
      '-max_pixels',
      String(Math.min(this.maxPixels, 2 ** 31 - 1)),
    ];
    return [
      ...limits,
      demuxer.includes(',') ? '-format_whitelist' : '-f',
      demuxer,
      '-i',
      `file:${absolute(file)}`,
    ];
  }

  async convert(args: string[], options: RunOptions = {}): Promise<string> {
    return this.run('ffmpeg', ['-nostdin', '-y', ...args], options);
  }

  async probe(args: string[]): Promise<unknown> {
    return JSON.parse(await this.run('ffprobe', ['-of', 'json', ...args], {})) as unknown;
  }

  close(): void {
    for (const child of this.running) child.kill('SIGKILL');
  }

  private async run(
    program: 'ffmpeg' | 'ffprobe',
    args: string[],
    { extraSeconds = 0, onOutput }: RunOptions,
  ): Promise<string> {
    if (!this.programs) throw undecodable('this server has no ffmpeg');
    const { signal } = this;
    signal?.throwIfAborted();
    const seconds = Math.min(Math.round(this.seconds + extraSeconds), 2_000_000);
    const env = environmentWithoutSecrets();
    const child = spawn(this.programs[program], ['-v', 'error', ...args], {
      env,
      stdio: ['ignore', 'pipe', 'pipe'],
      signal,
      killSignal: 'SIGKILL',
    });
    killWithParent(child);
    this.running.add(child);
    let output = '';
    let errorOutput = '';
    child.stdout.on(
      'data',
      onOutput ?? ((chunk: Buffer) => (output = (output + chunk.toString()).slice(-MAX_OUTPUT))),
    );
    child.stderr.on('data', (chunk: Buffer) => (errorOutput = (errorOutput + chunk.toString()).slice(-4000)));
    let deadline: NodeJS.Timeout | undefined;
    try {
      await new Promise<void>((resolve, reject) => {
        deadline = setTimeout(
          () => reject(interrupted(`it took longer than the limit of ${seconds} seconds`)),
          seconds * 1000,
        );
        child.on('error', reject).on('close', (code) => {
          // 255 is how ffmpeg reports a signal that it caught.
          if (code === 0) resolve();
          else
            reject(
              code === null || code === 255 ? interrupted(`${program} crashed`) : fromDecoder(errorOutput),
            );
        });
      });
      return output;
    } catch (error) {
      signal?.throwIfAborted();
      throw error;
    } finally {
      clearTimeout(deadline);
      this.running.delete(child);
      child.kill('SIGKILL');
    }
  }
}
