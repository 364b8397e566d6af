import type { ReactNode } from 'react';
import { Copyable } from './copy';

/** A token or a link that the server gives only once, below the words that say so. */
export function Secret({ label, text, children }: { label: string; text?: string; children: ReactNode }) {
  return (
    <div role="status">
      {text && (
        <div className="notice success">
          <p>{children}</p>
          <Copyable label={label} text={text} />
        </div>
      )}
    </div>
  );
}
