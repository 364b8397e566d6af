// Which objects a batch is for. It travels in the address's fragment, which can be long and never reaches the server.
import type { ListQuery } from '../api/queries';

export type Selection = { pids: string[] } | { query: ListQuery };

/** With `field`, the page opens with a change of that field. */
export const newBatchPath = (selection: Selection, field?: string): string =>
  `/batches/new${field ? `?field=${field}` : ''}#${encodeURIComponent(JSON.stringify(selection))}`;

export function selectionIn(hash: string): Selection | undefined {
  try {
    const { pids, query } = JSON.parse(decodeURIComponent(hash.slice(1))) as {
      pids?: unknown;
      query?: unknown;
    };
    if (Array.isArray(pids)) return { pids: pids.map(String) };
    return query && typeof query === 'object' ? { query } : undefined;
  } catch {
    return undefined;
  }
}
