import type { Box } from '@scrinium/model';
import { queryOptions, useQueries } from '@tanstack/react-query';
import { read } from '../api/client';
import { isUnreadable } from '../look/stage';
import { sharePrefix } from '../share-token';
import { inUrl, ROOT } from '../site';
import type { Leaf } from './work';

/** An `info.json`. */
export interface Info {
  id: string;
  width: number;
  height: number;
}

/** A leaf in its place on a spread, in units of the spread's height. A placeholder has no `info`. */
export interface Placed {
  leaf: Leaf;
  info: Info | undefined;
  x: number;
  width: number;
}

const PLACEHOLDER_WIDTH = Math.SQRT1_2;

export const serviceOf = ({ state, pid, pageInFile = 1 }: Leaf): string | undefined =>
  state === 'open' && pid ? `${ROOT}${sharePrefix()}/iiif/3/${inUrl(pid)};${pageInFile}` : undefined;

const infoQuery = (service: string) =>
  queryOptions({
    queryKey: ['info', service],
    queryFn: async ({ signal }) => ({
      ...((await (await read(`${service}/info.json`, signal)).json()) as Info),
      id: service,
    }),
  });

export function useInfos(leaves: Leaf[]) {
  const services = [...new Set(leaves.flatMap((leaf) => serviceOf(leaf) ?? []))];
  return useQueries({ queries: services.map(infoQuery) });
}

/** Lays leaves side by side, once their sizes are known. `damaged` are services whose tiles cannot be made. */
export function useSpread(leaves: Leaf[], damaged: string[]) {
  const queries = useInfos(leaves);
  const open = queries.filter(({ data, error }) => !data && !isUnreadable(error));
  const failed = open.find(({ error }) => error);
  const infos = queries.flatMap(({ data }) => (data && !damaged.includes(data.id) ? data : []));
  const spread: Placed[] = [];
  for (const leaf of open.length > 0 ? [] : leaves) {
    const info = infos.find(({ id }) => id === serviceOf(leaf));
    const shape = info ?? infos[0];
    spread.push({
      leaf,
      info,
      x: widthOf(spread),
      width: shape ? shape.width / shape.height : PLACEHOLDER_WIDTH,
    });
  }
  return { spread, error: failed?.error, retry: () => Promise.all(open.map(({ refetch }) => refetch())) };
}

export const widthOf = (spread: Placed[]): number => spread.reduce((sum, { width }) => sum + width, 0);

/** A box of a page, as one of the spread. */
export const onSpread = ({ x, width }: Placed, box: Box): Box => ({
  ...box,
  x: x + box.x * width,
  w: box.w * width,
});

/** Where a box is in the element of its page. */
export const styleOf = ({ x, y, w, h }: Box) => ({
  left: `${x * 100}%`,
  top: `${y * 100}%`,
  width: `${w * 100}%`,
  height: `${h * 100}%`,
});
