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

/** It starts on a new line even where a crash cut the last one short. */
function lineAfter(earlier: Buffer | undefined, entry: LogEntry): Buffer {
  const gap = earlier?.length && earlier.at(-1) !== 0x0a ? '\n' : '';
  return Buffer.from(`${gap}${JSON.stringify(logEntrySchema.parse(entry))}\n`);
}

/** The files of a log, after one more entry. */
export function withEntry(files: Map<string, Buffer>, entry: LogEntry): Map<string, Buffer> {
  const earlier = files.get(fileOf(entry)) ?? Buffer.alloc(0);
  return new Map(files).set(fileOf(entry), Buffer.concat([earlier, lineAfter(earlier, entry)]));
}

/** An object that is lost gets none, or its log would look like what is left of it. */
export async function appendToLog({ storage }: StorageRoot, id: string, entry: LogEntry): Promise<void> {
  const path = `${objectPath(id)}/logs/${fileOf(entry)}`;
  const earlier = await storage.read(path);
  const line = lineAfter(earlier, entry);
  if (earlier) await storage.appendFile(path, line);
  else if ((await storage.list(objectPath(id))).length > 0) await storage.placeFile(path, line);
}

export type ImportFacts = Pick<LogEntry, 'declared' | 'unknownFields' | 'handles' | 'source'>;

/** The log of a new object that came from elsewhere. */
export function arrivalLog(
  origin: Origin,
  { created: time, user }: VersionInfo,
  version = 1,
  facts: ImportFacts = {},
): Map<string, Buffer> {
  return withEntry(new Map(), { type: 'arrival', time, agent: user.name, version, origin, ...facts });
}
