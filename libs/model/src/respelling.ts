const MAX_COMPARED_LENGTH = 200;

function editDistance(one: string, other: string): number {
  let row = Array.from({ length: other.length + 1 }, (_, at) => at);
  for (let line = 0; line < one.length; line++) {
    const next = [line + 1];
    for (let at = 0; at < other.length; at++) {
      const replaced = (row[at] ?? 0) + Number(one[line] !== other[at]);
      next.push(Math.min(replaced, (row[at + 1] ?? 0) + 1, (next[at] ?? 0) + 1));
    }
    row = next;
  }
  return row.at(-1) ?? 0;
}

/** Whether a name is another with its spelling corrected, so that it is still the same person or term. */
export function isRespelled(old: string, name: string): boolean {
  const [one = '', other = ''] = [old, name].map((text) => text.slice(0, MAX_COMPARED_LENGTH).toLowerCase());
  return editDistance(one, other) <= Math.max(1, Math.floor(one.length / 5));
}
