import { useSearchParams } from 'react-router';

/** The parameters of an address that say where in a work the reader is. */
export const PLACE = ['q', 'hit', 'page', 'member', 't', 'section', 'play', 'track'] as const;
type Place = Partial<Record<(typeof PLACE)[number], string | number>>;

/** A number that counts from 1, or undefined if the address has none. */
export function ordinalIn(parameters: URLSearchParams, name: string): number | undefined {
  const number = Math.trunc(Number(parameters.get(name) || NaN));
  return Number.isNaN(number) ? undefined : Math.max(number, 1);
}

/** Keeps the place in the address, without a step in the history. What is given as undefined is taken out. */
export function usePlace(): [URLSearchParams, (change: Place) => void] {
  const [parameters, setParameters] = useSearchParams();
  const move = (change: Place) => {
    const next = new URLSearchParams(location.search);
    for (const [name, value] of Object.entries<Place[keyof Place]>(change))
      if (value === undefined) next.delete(name);
      else next.set(name, String(value));
    setParameters(next, { replace: true, preventScrollReset: true });
  };
  return [parameters, move];
}
