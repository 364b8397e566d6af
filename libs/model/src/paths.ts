// Paths inside a delivery or a Container. Their steps are parted by `/`.
import { groupBy } from './group-by.js';

export const lastStepOf = (path: string): string => path.slice(path.lastIndexOf('/') + 1);

/** Empty, or it ends in a slash. */
export const parentOf = (path: string): string => path.slice(0, path.lastIndexOf('/') + 1);

export const withoutExtension = (path: string): string => path.replace(/(?<=[^/])\.\w{1,5}$/, '');

/** Names change their letter case and their Unicode form on the way between systems. */
export const comparablePath = (path: string): string => path.normalize('NFC').toLowerCase();

let collator: Intl.Collator | undefined;

/** With 2 before 10. */
export const naturalOrder = (a: string, b: string): number =>
  (collator ??= new Intl.Collator('en', { numeric: true })).compare(a, b);

/** Whether an operating system has put it in a folder by itself. */
export const isSystemFile = (path: string): boolean =>
  /(^|\/)(__MACOSX(\/|$)|(\.DS_Store|Thumbs\.db|desktop\.ini|\._[^/]*)$)/i.test(path);

interface TypedPath {
  path: string;
  mimeType?: string | undefined;
}

/** The captions of each recording: `talk.vtt`, `talk.de.srt` and `talk.mp4.vtt` beside `talk.mp4`. Those of no language come first. */
export function pairCaptions<File extends TypedPath>(files: File[]): Map<File, File[]> {
  const recordings = files.filter(({ mimeType = '' }) =>
    /^(audio|video)\/|^application\/mxf$/.test(mimeType),
  );
  const byStem = groupBy(recordings, ({ path }) => comparablePath(withoutExtension(path)));
  const byPath = groupBy(recordings, ({ path }) => comparablePath(path));
  const named = (name: string) => byPath.get(name) ?? byStem.get(name);
  const pairs = new Map<File, File[]>();
  const captions = files
    .filter(({ path, mimeType = '' }) => /\.(vtt|srt)$/i.test(path) && /^text\/|subrip$/.test(mimeType))
    .sort(
      (a, b) =>
        naturalOrder(withoutExtension(a.path), withoutExtension(b.path)) || naturalOrder(a.path, b.path),
    );
  for (const caption of captions) {
    const stem = comparablePath(withoutExtension(caption.path));
    for (const recording of named(stem) ??
      named(stem.replace(/[._-][a-z]{2,3}([_-][a-z0-9]{2,4})?$/, '')) ??
      [])
      pairs.set(recording, [...(pairs.get(recording) ?? []), caption]);
  }
  return pairs;
}
