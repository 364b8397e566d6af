import type { ReactNode } from 'react';

export type Fact = [term: string, values: ReactNode[]];

/** Terms with their values. A term that comes twice is shown once, and one without a value not at all. */
export function Facts({ rows }: { rows: Fact[] }) {
  const groups = [...Map.groupBy(rows, ([term]) => term)]
    .map(([term, same]) => ({ term, values: same.flatMap(([, values]) => values).filter(Boolean) }))
    .filter(({ values }) => values.length > 0);
  return (
    <dl className="terms">
      {groups.map(({ term, values }) => (
        <div key={term}>
          <dt>{term}</dt>
          {values.map((value, at) => (
            <dd key={at}>{value}</dd>
          ))}
        </div>
      ))}
    </dl>
  );
}
