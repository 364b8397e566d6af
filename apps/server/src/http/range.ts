import { type ByteRange, ScriniumError } from '@scrinium/model';

/**
 * Reads a Range header. Undefined means the whole file: RFC 9110 lets a server ignore a header
 * that is not valid, and one that asks for several parts.
 */
export function parseRange(header: string, size: number): ByteRange | undefined {
  const specs = /^bytes=(.+)$/i.exec(header)?.[1]?.split(',') ?? [];
  const ranges: ByteRange[] = [];
  for (const spec of specs) {
    const [, first, last] = /^\s*(\d*)-(\d*)\s*$/.exec(spec) ?? [];
    if (first === undefined || last === undefined || first + last === '' || (last && +last < +first))
      return undefined;
    // The last bytes of an empty file can be satisfied, but not stated as a range.
    if (first === '' && size === 0) return undefined;
    const start = first === '' ? Math.max(size - +last, 0) : +first;
    if (start < size)
      ranges.push({
        start,
        end: first && last ? Math.min(+last, size - 1) : size - 1,
      });
  }
  if (specs.length > 0 && ranges.length === 0) {
    throw new ScriniumError(
      'range-not-satisfiable',
      `The range lies outside the ${size} bytes that there are.`,
      { size },
    );
  }
  return ranges.length === 1 ? ranges[0] : undefined;
}
