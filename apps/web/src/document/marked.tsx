import type { Span } from '@scrinium/model';
import type { ReactNode } from 'react';

export interface Mark extends Span {
  isCurrent: boolean;
}

/** A text with its hits marked. The marks are in order. */
export function Marked({ text, marks }: { text: string; marks: Mark[] }) {
  const pieces: ReactNode[] = [];
  let at = 0;
  for (const { from, to, isCurrent } of marks) {
    const start = Math.max(from, at);
    if (to <= start) continue;
    pieces.push(
      text.slice(at, start),
      <mark key={start} aria-current={isCurrent || undefined}>
        {text.slice(start, to)}
      </mark>,
    );
    at = to;
  }
  return [...pieces, text.slice(at)];
}
