/** The Unicode encoding that a byte-order mark shows, or the zero bytes of UTF-16 without one. */
export function markedEncoding(head: Buffer): string | undefined {
  const mark = head.toString('hex', 0, 4);
  if (mark === 'fffe0000') return 'utf-32le';
  if (mark === '0000feff') return 'utf-32be';
  if (mark.startsWith('efbbbf')) return 'utf-8';
  if (mark.startsWith('fffe')) return 'utf-16le';
  if (mark.startsWith('feff')) return 'utf-16be';
  // In alphabetic scripts, every other byte is a small number, and zero for each space or Latin letter.
  const pairs = Math.min(head.length >> 1, 512);
  for (const [encoding, high] of [
    ['utf-16le', 1],
    ['utf-16be', 0],
  ] as const) {
    let small = 0;
    let zero = 0;
    for (let at = high; at < 2 * pairs; at += 2) {
      if ((head[at] ?? 0) < 7) small++;
      if (head[at] === 0) zero++;
    }
    if (pairs >= 4 && small / pairs > 0.8 && zero / pairs > 0.05) return encoding;
  }
  return undefined;
}
