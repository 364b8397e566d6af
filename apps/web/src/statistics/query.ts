import { queryOptions } from '@tanstack/react-query';
import { api, body } from '../api/client';
import type { paths } from '../api/schema';

export type StatisticsQuery = NonNullable<paths['/api/v1/statistics']['get']['parameters']['query']>;

export const statisticsQuery = (query: StatisticsQuery) =>
  queryOptions({
    queryKey: ['statistics', query],
    queryFn: ({ signal }) => body(api.GET('/api/v1/statistics', { params: { query }, signal })),
  });
