import { comparablePath, withoutExtension } from '@scrinium/model';
import { fileNameIn } from '../bagit/write-bag.js';

/** Leaves room for a number within the 255 bytes of a name. */
const MAX_NUMBERED = 60;

/** Gives the files of an archive paths that stay inside it, and that differ even where letter case does not count. */
export class EntryNames {
  private readonly taken = new Set<string>();
  /** How far the numbers of each name have come, so that many namesakes cost no search. */
  private readonly numbers = new Map<string, number>();
  /** What each folder that was asked for is called, with a final slash. */
  private readonly folders = new Map<string, string>();

  take(path: string): string {
    const steps = path.split('/').filter(Boolean);
    const name = steps.pop() ?? '';
    let folder = '';
    for (const step of steps) {
      const key = comparablePath(folder + step);
      folder = this.folders.get(key) ?? `${this.unused(folder, step)}/`;
      this.folders.set(key, folder);
    }
    return this.unused(folder, name);
  }

  private unused(folder: string, wanted: string): string {
    // On Windows a colon names a drive or a stream.
    const name = fileNameIn(wanted.replace(/[:\p{Cc}]/gu, '_'));
    const stem = withoutExtension(name);
    let path = folder + name;
    const key = comparablePath(path);
    while (this.taken.has(comparablePath(path))) {
      const number = (this.numbers.get(key) ?? 1) + 1;
      this.numbers.set(key, number);
      path = `${folder}${stem.slice(0, MAX_NUMBERED).toWellFormed()} (${number})${name.slice(stem.length)}`;
    }
    this.taken.add(comparablePath(path));
    return path;
  }
}
