// A query is stemmed only in the languages that some text was stemmed in, as the others could find nothing.
import type { EntityManager } from 'typeorm';
import { insert, sql } from '../sql.js';
import { DEFAULT_LANGUAGES } from '../words/languages.js';

const FACT = 'stemmed in ';

export async function noteLanguages(manager: EntityManager, languages: string[]): Promise<void> {
  const rows = [...new Set(languages)]
    .filter((language) => !DEFAULT_LANGUAGES.includes(language))
    .map((language) => ({ name: FACT + language, value: language }));
  await insert(manager, 'index_fact', rows, 'ON CONFLICT DO NOTHING');
}

export async function languagesInUse(manager: EntityManager): Promise<string[]> {
  const rows = await sql<{ value: string }>(
    manager,
    `SELECT value FROM index_fact WHERE name LIKE '${FACT}%'`,
  );
  return [...DEFAULT_LANGUAGES, ...rows.map(({ value }) => value)];
}
