import type { EntityManager } from 'typeorm';

export type Parameters = Record<string, unknown>;

/** Runs SQL with `:name` and `:...list` parameters, for what is too much for the query builder. */
export async function sql<Row = never>(
  manager: EntityManager,
  text: string,
  parameters: Parameters = {},
): Promise<Row[]> {
  return manager.query<Row[]>(...manager.dataSource.driver.escapeQueryWithParameters(text, parameters));
}
