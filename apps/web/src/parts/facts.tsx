import type { ReactNode } from 'react';

/** Terms with their values. A term without any is left out. */
export function Facts({ rows }: { rows: Record<string, ReactNode[]> }) {
  return (
    <dl className="terms">
      {Object.entries(rows).map(
        ([term, values]) =>
          values.some(Boolean) && (
            <div key={term}>
              <dt>{term}</dt>
              {values.filter(Boolean).map((value, at) => (
                <dd key={at}>{value}</dd>
              ))}
            </div>
          ),
      )}
    </dl>
  );
}
