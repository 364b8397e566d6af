import type { EntityManager } from 'typeorm';

export type Parameters = Record<string, unknown>;

export const isPostgres = (manager: EntityManager): boolean => manager.dataSource.options.type === 'postgres';

/** The texts in a parameter that is a JSON list, for `IN`. Unlike `:...list`, it is one parameter however often it is used. */
export const eachOf = (name: string): string => `(SELECT value FROM json_each(:${name}))`;

/** A condition that always holds. A long read on SQLite asks there, for each row, whether it is still wanted. */
export const STOP_POINT = '2 = 2';

const forPostgres = (text: string): string =>
  text.replace(/json_each\((:\w+)\)/g, 'json_array_elements_text(CAST($1 AS json))');

/** Runs SQL with `:name` and `:...list` parameters, for what is too much for the query builder. */
export async function sql<Row = never>(
  manager: EntityManager,
  text: string,
  parameters: Parameters = {},
): Promise<Row[]> {
  const [query, values] = manager.dataSource.driver.escapeQueryWithParameters(
    isPostgres(manager) ? forPostgres(text) : text,
    parameters,
  );
  return run(manager, query, values);
}

async function run<Row>(manager: EntityManager, query: string, values: unknown[]): Promise<Row[]> {
  if (!isPostgres(manager)) return manager.query<Row[]>(query, values);
  // Its text cannot hold a NUL, and its driver gives a count beside the rows of these two.
  const rows = await manager.query<Row[]>(
    query,
    values.map((value: unknown) => (typeof value === 'string' ? value.replaceAll('\0', '\uFFFD') : value)),
  );
  return /^(DELETE|UPDATE)/.test(query) ? (rows[0] as Row[]) : rows;
}

/** PostgreSQL pays for each request. SQLite pays for each statement that it has not compiled yet, one for each number of rows. */
const ROWS_AT_ONCE = { postgres: 100, sqlite: 12 };

/** Rows with the same keys. It is several times quicker than the entity manager's own. */
export async function insert(
  manager: EntityManager,
  table: string,
  rows: object[],
  rest = '',
): Promise<void> {
  const columns = Object.keys(rows[0] ?? {});
  const start = `INSERT INTO ${table} ("${columns.join('", "')}") VALUES`;
  const isNumbered = isPostgres(manager);
  const atOnce = isNumbered ? ROWS_AT_ONCE.postgres : ROWS_AT_ONCE.sqlite;
  for (let from = 0; from < rows.length; from += atOnce) {
    const values: (string | null)[] = [];
    const places = rows.slice(from, from + atOnce).map((row) =>
      Object.values(row).map((value) => {
        const number = values.push(bindable(value));
        return isNumbered ? `$${number}` : '?';
      }),
    );
    await run(manager, `${start} (${places.join('), (')}) ${rest}`, values);
  }
}

/** Both databases take a number or a flag as text. */
function bindable(value: unknown): string | null {
  if (value === null || typeof value === 'string') return value;
  return typeof value === 'boolean' ? String(Number(value)) : JSON.stringify(value);
}
