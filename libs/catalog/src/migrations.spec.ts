import { DataSource } from 'typeorm';
import { INDEX_SCHEMA, SECRETS_SCHEMA } from './index.js';

test.each([
  ['index', INDEX_SCHEMA],
  ['secrets', SECRETS_SCHEMA],
])('the migrations of the %s make the tables that its entities describe', async (_name, schema) => {
  const source = await new DataSource({
    ...schema,
    type: 'better-sqlite3',
    database: ':memory:',
    migrationsRun: true,
  }).initialize();
  const { upQueries } = await source.driver.createSchemaBuilder().log();
  await source.destroy();
  expect(upQueries.map(({ query }) => query)).toEqual([]);
});
