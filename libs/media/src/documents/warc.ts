const MAX_HEAD_BYTES = 256 * 1024;

/** A WARC record, or the HTTP message in one. */
export interface Message {
  firstLine: string;
  /** By a name in lower case. Empty if there is none. */
  header: (name: string) => string;
  body: Buffer;
}

/** Undefined if its headers do not end within the limit. */
export function messageIn(bytes: Buffer): Message | undefined {
  const gap = /\r?\n\r?\n/.exec(bytes.toString('latin1', 0, MAX_HEAD_BYTES));
  if (!gap) return undefined;
  const [firstLine = '', ...lines] = bytes.toString('utf8', 0, gap.index).split(/\r?\n/);
  const header = (name: string): string =>
    lines
      .find((line) => line.toLowerCase().startsWith(`${name}:`))
      ?.slice(name.length + 1)
      .trim() ?? '';
  return { firstLine, header, body: bytes.subarray(gap.index + gap[0].length) };
}

/** The records of at most `maxBytes`. It ends where the file is cut off, or stops being a WARC. */
export async function* recordsIn(chunks: AsyncIterable<Buffer>, maxBytes: number): AsyncGenerator<Message> {
  const source = chunks[Symbol.asyncIterator]();
  const next = async (): Promise<Buffer | undefined> => (await source.next()).value as Buffer | undefined;
  let rest: Buffer = Buffer.alloc(0);
  for (;;) {
    const start = rest.subarray(0, MAX_HEAD_BYTES).indexOf('WARC/');
    const record = start === -1 ? undefined : messageIn(rest.subarray(start));
    if (!record) {
      const more = rest.length < MAX_HEAD_BYTES && (await next());
      if (!more) return;
      rest = Buffer.concat([rest, more]);
      continue;
    }
    const length = Number(record.header('content-length'));
    if (!Number.isInteger(length) || length < 0) return;
    const pieces: Buffer[] = [];
    let missing = length;
    let piece: Buffer | undefined = record.body;
    for (; piece && piece.length < missing; piece = await next()) {
      if (length <= maxBytes) pieces.push(piece);
      missing -= piece.length;
    }
    if (piece) pieces.push(piece.subarray(0, missing));
    if (length <= maxBytes) yield { ...record, body: Buffer.concat(pieces) };
    if (!piece) return;
    rest = piece.subarray(missing);
  }
}
