import { createReadStream } from 'node:fs';

/** Where in a UTF-8 file a run of code points starts, and where the next one does. */
export async function byteSpanOf(
  file: string,
  first: number,
  count: number,
): Promise<{ from: number; to: number }> {
  let seen = 0;
  let offset = 0;
  let from: number | undefined;
  for await (const chunk of createReadStream(file) as AsyncIterable<Buffer>) {
    for (let at = 0; at < chunk.length; at++) {
      // 10xxxxxx continues a code point.
      if (((chunk[at] ?? 0) & 0xc0) === 0x80) continue;
      if (seen === first) from = offset + at;
      if (from !== undefined && seen === first + count) return { from, to: offset + at };
      seen++;
    }
    offset += chunk.length;
  }
  return { from: from ?? offset, to: offset };
}
