import {
  comparablePath,
  isSystemFile,
  lastStepOf,
  listed,
  quoted,
  withoutExtension,
  yieldIfBusy,
} from '@scrinium/model';
import { ALGORITHMS } from '../bagit/manifests.js';
import type { StatedChecksum } from './book.js';
import type { DeliveredFile, FileFinder } from './files.js';
import type { DeliveryFinding } from './report.js';

const HASH = String.raw`(md5|sha-?(1|224|256|384|512))`;
const LIST_NAME = new RegExp(
  String.raw`\.${HASH}(sums?)?(\.txt)?$|(^|[._-])(${HASH}(sums?)?|checksums?)(\.(txt|csv|tsv))?$`,
  'i',
);
const MAX_LINE = 5000;

export const isChecksumList = (path: string): boolean => LIST_NAME.test(lastStepOf(path));

export const algorithmOf = (hex: string): string | undefined =>
  [...ALGORITHMS].find(([, length]) => length === hex.length)?.[0];

/** As md5sum writes it, as BSD's md5 does, with the path first as in a sheet, and a digest alone. */
const LINES = [
  /^\\?"?(?<hex>[0-9a-f]{32,128})"?(?:[ \t]+\*?|[,;])"?(?<path>[^ \t].*?)"?$/i,
  /^[\w-]+ ?\((?<path>.+)\) ?= ?(?<hex>[0-9a-f]{32,128})$/i,
  /^"?(?<path>.*?[^\s"])"?[ \t,;]{1,200}"?(?<hex>[0-9a-f]{32,128})"?$/i,
  /^(?<hex>[0-9a-f]{32,128})$/i,
];

/** The checksums in a list. A digest without a path is that of the file after which the list is named. */
export async function readChecksumList<File extends DeliveredFile>(
  source: string,
  text: string,
  finder: FileFinder<File>,
): Promise<{ checksums: StatedChecksum<File>[]; findings: DeliveryFinding[] }> {
  const checksums: StatedChecksum<File>[] = [];
  const findings: DeliveryFinding[] = [];
  const unread: number[] = [];
  for (const [at, written] of text.split(/\r\n|\r|\n/).entries()) {
    await yieldIfBusy();
    const line = written.trim();
    if (/^([#;]|$)/.test(line)) continue;
    const { hex = '', path = lastStepOf(source).replace(LIST_NAME, '') } =
      (line.length > MAX_LINE ? undefined : LINES.map((form) => form.exec(line)?.groups).find(Boolean)) ?? {};
    const algorithm = algorithmOf(hex);
    if (algorithm === undefined) {
      unread.push(at + 1);
      continue;
    }
    // A relative path that is not there names a missing file, and no namesake in another folder.
    const isElsewhere = (file: File) =>
      file.path !== source &&
      (/^(\/|[a-z]:)/i.test(path) ||
        endsAlike(path, file.path) ||
        endsAlike(path, withoutExtension(file.path)));
    const file = finder.at(path, source) ?? finder.at(path, '') ?? finder.named(path, isElsewhere);
    // A list that names itself was made while it was being written.
    if (file?.path === source) continue;
    if (file) checksums.push({ file, algorithm, hex: hex.toLowerCase(), source });
    else if (!isSystemFile(path.replaceAll('\\', '/')))
      findings.push({
        kind: 'missing-file',
        refuses: true,
        path,
        detail: `${quoted(source)} lists ${quoted(path)}, which is not in the delivery.`,
      });
  }
  if (unread.length > 0)
    findings.push({
      kind: 'not-checked',
      refuses: false,
      path: source,
      detail: `These lines of ${quoted(source)} are no checksum with a path: ${listed(unread.map(String))}.`,
    });
  return { checksums, findings };
}

/** Whether one path is the other with more folders before it, as when a list was made one folder further up. */
function endsAlike(written: string, path: string): boolean {
  const a = `/${comparablePath(written.replaceAll('\\', '/').replace(/^\.\//, ''))}`;
  const b = `/${comparablePath(path)}`;
  return a.endsWith(b) || b.endsWith(a);
}
