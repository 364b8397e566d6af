import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { locateFfmpeg } from '@scrinium/media';
import { temporaryFolder } from './files.js';

export const BUNDLED = locateFfmpeg('bundled', false);

function run(program, args) {
  const { status, stdout, stderr } = spawnSync(BUNDLED[program], ['-v', 'error', ...args], {
    maxBuffer: 1e9,
  });
  if (status !== 0) throw new Error(`${program} failed: ${stderr}`);
  return stdout;
}

function saved(bytes) {
  const path = join(temporaryFolder(), 'media');
  writeFileSync(path, bytes);
  return path;
}

/** Makes a file with ffmpeg. `name` chooses its container, and `args` is split at spaces. */
export function generate(name, args, input = undefined) {
  const path = join(temporaryFolder(), name);
  run('ffmpeg', [...(input ? ['-i', saved(input)] : []), ...args.split(' '), path]);
  return readFileSync(path);
}

export function probe(bytes) {
  const { streams, format } = JSON.parse(
    run('ffprobe', ['-of', 'json', '-show_streams', '-show_format', saved(bytes)]),
  );
  const of = (type) => streams.find((stream) => stream.codec_type === type);
  return { video: of('video'), audio: of('audio'), format };
}

/** The whole sound, decoded: its length, and the pitch around a moment. */
export function listen(bytes) {
  const pcm = run('ffmpeg', ['-i', saved(bytes), '-vn', '-ac', '1', '-ar', '8000', '-f', 's16le', '-']);
  const pitchAt = (seconds) => {
    const samples = Array.from({ length: 800 }, (_, at) =>
      pcm.readInt16LE(2 * (Math.round(seconds * 8000) + at)),
    );
    return samples.filter((sample, at) => at > 0 && sample >= 0 && samples[at - 1] < 0).length * 10;
  };
  return { seconds: pcm.length / 2 / 8000, pitchAt };
}

/** Every frame, decoded at 25 a second: the length, and the mean colour at a moment. */
export function watch(bytes) {
  const frames = run('ffmpeg', [
    '-i',
    saved(bytes),
    '-an',
    '-vf',
    'fps=25,scale=1:1',
    '-pix_fmt',
    'rgb24',
    '-vsync',
    '0',
    '-f',
    'rawvideo',
    '-',
  ]);
  const colourAt = (seconds) => [...frames.subarray(3 * Math.round(seconds * 25)).subarray(0, 3)];
  return { seconds: frames.length / 3 / 25, colourAt };
}

export function expectNear(found, wanted, tolerance) {
  expect(Math.abs(found - wanted) <= tolerance ? wanted : found).toBe(wanted);
}

/** An ffmpeg that notes each run. Beside it, a file `hang` hangs it, `wait` holds it, and `first` is run first. */
export function watchedFfmpeg() {
  const folder = temporaryFolder();
  const [ffmpeg, runs, hang, wait, first] = ['ffmpeg', 'runs', 'hang', 'wait', 'first'].map((name) =>
    join(folder, name),
  );
  const script = `echo "$*" >> '${runs}'\n[ -e '${first}' ] && sh '${first}'\n[ -e '${hang}' ] && exec sleep 60\nwhile [ -e '${wait}' ]; do sleep 0.05; done\nexec '${BUNDLED.ffmpeg}' "$@"\n`;
  writeFileSync(ffmpeg, `#!/bin/sh\n${script}`);
  chmodSync(ffmpeg, 0o755);
  symlinkSync(BUNDLED.ffprobe, join(folder, 'ffprobe'));
  return {
    ffmpeg,
    hang,
    wait,
    first,
    runs: () => (existsSync(runs) ? readFileSync(runs, 'utf8').trim().split('\n') : []),
  };
}
