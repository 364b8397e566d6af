import type { EntityManager } from 'typeorm';
import type { Database } from '../database.js';
import { indexPassage, type Passage } from '../index-db/passages.js';
import { ID_INDEX, MAX_POSITION, MAX_REPEATS, postgresText } from '../index-db/postgres-text.js';
import { sql } from '../sql.js';

/** A passage with fewer bytes is far from the size at which words were left out. */
const LONG_PASSAGE_BYTES = 40_000;

/**
 * Gives a text index of one row for each passage the words and positions that did not fit there. It is no migration,
 * because an earlier release makes that table again whenever it rebuilds the index.
 */
export async function upgradeTextIndex(database: Database): Promise<void> {
  const [key] = await sql<{ found: boolean }>(
    database.read,
    "SELECT to_regclass('passage_text_pkey') IS NOT NULL AS found",
  );
  if (key?.found) await database.write(splitRows);
}

async function splitRows(manager: EntityManager): Promise<void> {
  await sql(manager, 'ALTER TABLE passage_text DROP CONSTRAINT passage_text_pkey');
  await sql(manager, ID_INDEX);
  const overfull = await sql<{ id: number }>(
    manager,
    `SELECT id FROM passage JOIN passage_text USING (id)
      WHERE octet_length(title) + octet_length(body) > ${LONG_PASSAGE_BYTES} OR EXISTS (
        SELECT 1 FROM unnest(words) WHERE cardinality(positions) >= ${MAX_REPEATS} OR ${MAX_POSITION} = ANY (positions))`,
  );
  for (const { id } of overfull) {
    const [passage] = await sql<Passage>(manager, 'SELECT * FROM passage WHERE id = :id', { id });
    await postgresText.remove(manager, id);
    if (passage) await indexPassage(manager, passage);
  }
}
