import { type LogEntry, logEntrySchema, type Origin } from '@scrinium/model';
import { objectPath, type StorageRoot, type VersionInfo } from '@scrinium/ocfl';

/** A file a year, so that adding a line stays cheap where a file can only be replaced. */
const fileOf = ({ time }: LogEntry): string => `${time.slice(0, 4)}.jsonl`;

/** Oldest first. A line that cannot be read is passed over, as nothing else depends on it. */
export function parseLog(files: Map<string, Buffer>): LogEntry[] {
  return [...files.values()]
    .flatMap((bytes) => bytes.toString().split('\n'))
    .flatMap((line) => {
      try {
        return line === '' ? [] : logEntrySchema.parse(JSON.parse(line));
      } catch {
        return [];
      }
    });
}

export async function readLog(root: StorageRoot, id: string): Promise<LogEntry[]> {
  return parseLog(await root.logs(id));
}

/** The files of a log, after one more entry. */
export function withEntry(files: Map<string, Buffer>, entry: LogEntry): Map<string, Buffer> {
  const line = Buffer.from(`${JSON.stringify(logEntrySchema.parse(entry))}\n`);
  const earlier = files.get(fileOf(entry)) ?? Buffer.alloc(0);
  const gap = Buffer.from(earlier.length > 0 && earlier.at(-1) !== 0x0a ? '\n' : '');
  return new Map(files).set(fileOf(entry), Buffer.concat([earlier, gap, line]));
}

/** An object that is lost gets none, or its log would look like what is left of it. */
export async function appendToLog(root: StorageRoot, id: string, entry: LogEntry): Promise<void> {
  if ((await root.storage.list(objectPath(id))).length === 0) return;
  const bytes = withEntry(await root.logs(id), entry).get(fileOf(entry));
  if (bytes) await root.storage.placeFile(`${objectPath(id)}/logs/${fileOf(entry)}`, bytes);
}

/** The log of a new object that came from elsewhere. */
export function arrivalLog(
  origin: Origin,
  { created: time, user }: VersionInfo,
  version = 1,
): Map<string, Buffer> {
  return withEntry(new Map(), { type: 'arrival', time, agent: user.name, version, origin });
}
