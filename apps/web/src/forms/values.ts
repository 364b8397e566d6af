/** Keys that tie a row to what it was read from, and that nobody types. */
const UNTYPED = ['id', 'stored'];

function plainOf(value: unknown): unknown {
  if (typeof value === 'string') return value.trim() || undefined;
  if (Array.isArray(value)) return value.map(plainOf);
  if (typeof value !== 'object' || value === null) return value;
  const entries = Object.entries(value).filter(([key]) => !UNTYPED.includes(key));
  return Object.fromEntries(
    entries.sort(([a], [b]) => (a < b ? -1 : 1)).map(([key, inner]) => [key, plainOf(inner)]),
  );
}

/** Whether two sets of values would look different on the screen. */
export const differ = (a: unknown, b: unknown): boolean =>
  JSON.stringify(plainOf(a)) !== JSON.stringify(plainOf(b));

export const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** The values of a field that takes several, with semicolons between them. */
export const listIn = (text: string): string[] => [
  ...new Set(
    text
      .split(/[;\n]/)
      .map((one) => one.trim())
      .filter(Boolean),
  ),
];
