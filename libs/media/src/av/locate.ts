import { accessSync, chmodSync, constants, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, dirname, join, resolve } from 'node:path';
import { ScriniumError } from '@scrinium/model';

export interface FfmpegPrograms {
  ffmpeg: string;
  ffprobe: string;
  /** Whether it is the old build that comes through npm. */
  isBundled: boolean;
}

const SUFFIX = process.platform === 'win32' ? '.exe' : '';

/** `setting` is a path to ffmpeg, or `bundled`. Without it, PATH comes first, and then the old build if `mayFallBack`. */
export function locateFfmpeg(setting: string | undefined, mayFallBack: boolean): FfmpegPrograms | undefined {
  if (setting === undefined) return onPath() ?? (mayFallBack ? bundled() : undefined);
  const found = setting === 'bundled' ? bundled() : beside(resolve(setting));
  if (found) return found;
  const wanted =
    setting === 'bundled'
      ? 'no build is installed for this platform'
      : `${setting} must be a program, with ffprobe beside it`;
  throw new ScriniumError('invalid-setup', `SCRINIUM_FFMPEG: ${wanted}`);
}

function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

function beside(ffmpeg: string): FfmpegPrograms | undefined {
  const ffprobe = join(dirname(ffmpeg), `ffprobe${SUFFIX}`);
  return isProgram(ffmpeg) && isProgram(ffprobe) ? { ffmpeg, ffprobe, isBundled: false } : undefined;
}

function onPath(): FfmpegPrograms | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  return folders.map((folder) => beside(resolve(folder, `ffmpeg${SUFFIX}`))).find(Boolean);
}

function bundled(): FfmpegPrograms | undefined {
  const pathOf = (name: string): string => {
    const { path } = createRequire(import.meta.url)(`@${name}-installer/${name}`) as { path: string };
    // Its install script does this, but npm may have been told not to run it.
    if (!isProgram(path)) chmodSync(path, 0o755);
    return path;
  };
  try {
    return {
      ffmpeg: pathOf('ffmpeg'),
      ffprobe: pathOf('ffprobe'),
      isBundled: true,
    };
  } catch {
    return undefined;
  }
}
