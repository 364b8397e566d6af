import { type SearchFacts, tokensOf } from '@scrinium/model';
import type { EntityManager } from 'typeorm';
import { sql } from '../sql.js';

const AT_ONCE = 100;

/** As much of a value as an index takes. */
export const startOf = (value: string): string => value.slice(0, 64).toWellFormed();

export const wordsOf = (text: string): string =>
  tokensOf(text)
    .map(({ folded }) => folded)
    .join(' ');

export async function writeFields(
  manager: EntityManager,
  pid: string,
  { fields }: SearchFacts,
): Promise<void> {
  const rows = [...new Map(fields.map((one) => [JSON.stringify(one), one])).values()].map(
    ({ name, language, value }, position) => [
      pid,
      position,
      name,
      startOf(value),
      language,
      value,
      ` ${wordsOf(value)} `,
    ],
  );
  for (let from = 0; from < rows.length; from += AT_ONCE) {
    const some = rows.slice(from, from + AT_ONCE);
    const values = some.map((_, at) => `(:...row${at})`).join(', ');
    await sql(
      manager,
      `INSERT INTO field (pid, position, name, start, language, value, words) VALUES ${values}`,
      Object.fromEntries(some.map((row, at) => [`row${at}`, row.map(String)])),
    );
  }
}
