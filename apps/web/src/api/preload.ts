import type { LoaderFunction, Params, ShouldRevalidateFunction } from 'react-router';
import { PLACE } from '../read/place';
import { type ListQuery, objectsQuery, queryClient } from './queries';

/** After this the page opens all the same, and says itself that it waits. */
const PATIENCE_MS = 1000;
/** For a list that was opened further: without all of it, Back could not return to the place. */
const LONG_PATIENCE_MS = 10_000;
const MAX_PAGES = 50;

/** How many pages of its list the address asks for. `More` writes that. */
export const pagesIn = (search: URLSearchParams): number =>
  Math.min(Math.max(Math.trunc(Number(search.get('shown'))) || 1, 1), MAX_PAGES);

export const preloadObjects = (query: ListQuery, search: URLSearchParams): Promise<unknown> =>
  queryClient.infiniteQuery({ ...objectsQuery(query), pages: pagesIn(search) });

/** A route's loader. It reads what the page shows before the page opens, so that the router can restore the scrolling. */
export function preloading(
  load: (search: URLSearchParams, params: Params) => Promise<unknown>,
): LoaderFunction {
  return async ({ request, params }) => {
    const { searchParams } = new URL(request.url);
    const patience = searchParams.has('shown') ? LONG_PATIENCE_MS : PATIENCE_MS;
    // The page meets any failure again, and shows it.
    await Promise.race([
      load(searchParams, params).catch(() => undefined),
      new Promise((resolve) => setTimeout(resolve, patience)),
    ]);
    return null;
  };
}

function revalidatingUnless(...ignored: string[]): ShouldRevalidateFunction {
  const restOf = ({ pathname, search }: URL) => {
    const rest = new URLSearchParams(search);
    for (const name of ignored) rest.delete(name);
    return `${pathname}?${rest}`;
  };
  return ({ currentUrl, nextUrl }) => restOf(currentUrl) !== restOf(nextUrl);
}

/** Turning a page, or showing more, loads nothing again. */
export const shouldRevalidate = revalidatingUnless('shown', 'page');

/** Nor does a search inside an object, or a move to another place in it. */
export const shouldRevalidateObject = revalidatingUnless('shown', ...PLACE);
