// A long list in a file from which any stretch is quick to read: the number of its values, where each of them starts
// and the last one ends, and then the values as JSON. The first value says what holds for the whole list.
import { writeFile } from 'node:fs/promises';
import { readAt, withFile } from '../read-at.js';

const NUMBER_BYTES = 4;

export type Stretch<Facts, Item> = Facts & { total: number; items: Item[] };

export async function writeList(target: string, facts: object, items: unknown[]): Promise<void> {
  const values = [facts, ...items].map((value) => `${JSON.stringify(value)},`);
  const index = Buffer.alloc((values.length + 2) * NUMBER_BYTES);
  let at = index.writeUInt32BE(values.length);
  let offset = index.length;
  for (const value of [...values, '']) {
    at = index.writeUInt32BE(offset, at);
    offset += Buffer.byteLength(value);
  }
  await writeFile(target, [index, values.join('')]);
}

/** `from` counts from 1. */
export function readList<Facts, Item>(
  file: string,
  from: number,
  limit: number,
): Promise<Stretch<Facts, Item>> {
  return withFile(file, async (handle) => {
    const numberAt = async (place: number) =>
      (await readAt(handle, place * NUMBER_BYTES, NUMBER_BYTES)).readUInt32BE();
    const count = await numberAt(0);
    const valuesBetween = async (first: number, end: number): Promise<unknown[]> => {
      const start = await numberAt(1 + Math.min(first, count));
      const bytes = await readAt(handle, start, (await numberAt(1 + Math.min(end, count))) - start);
      return JSON.parse(`[${bytes.toString().slice(0, -1)}]`) as unknown[];
    };
    const [facts] = await valuesBetween(0, 1);
    return {
      ...(facts as Facts),
      total: count - 1,
      items: (await valuesBetween(from, from + limit)) as Item[],
    };
  });
}
