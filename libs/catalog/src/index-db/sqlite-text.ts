import type { Term } from '@scrinium/model';
import type { EntityManager } from 'typeorm';
import { type Parameters, sql } from '../sql.js';
import { wordsOf } from './fields.js';

// All the full-text SQL that is particular to SQLite. Rows have the ids of `passage`.

const TITLE_WEIGHT = 8;

/** One token, so that a search for "12" does not find o:12. */
const pidToken = (pid: string): string => `pid${Buffer.from(pid).toString('hex')}`;

/** Our own tokens go in, so FTS5 has only to split at spaces. */
export async function createTextIndex(manager: EntityManager): Promise<void> {
  await sql(manager, `CREATE VIRTUAL TABLE passage_text USING fts5(title, body, tokenize = 'ascii')`);
  // A purged word must leave the file at once, not at the next merge.
  await sql(manager, `INSERT INTO passage_text (passage_text, rank) VALUES ('secure-delete', 1)`);
}

export async function dropTextIndex(manager: EntityManager): Promise<void> {
  await sql(manager, 'DROP TABLE passage_text');
}

export async function addText(
  manager: EntityManager,
  id: number,
  title: string,
  body: string,
  pid?: string,
): Promise<void> {
  const values = {
    id: String(id),
    title: `${wordsOf(title)} ${pid ? pidToken(pid) : ''}`,
    body: wordsOf(body),
  };
  await sql(manager, 'INSERT INTO passage_text (rowid, title, body) VALUES (:id, :title, :body)', values);
}

export async function removeText(manager: EntityManager, id: number): Promise<void> {
  await sql(manager, 'DELETE FROM passage_text WHERE rowid = :id', { id: String(id) });
}

/** A query for the `id` and `score` of the passages that hold a term. A higher score is better. */
export function matching(
  { tokens, isPrefix, pid }: Term,
  name: string,
): { query: string; parameters: Parameters } {
  const phrase = `"${tokens.join(' ')}"${isPrefix ? '*' : ''}`;
  return {
    query: `SELECT rowid AS id, -bm25(passage_text, ${TITLE_WEIGHT}, 1) AS score FROM passage_text WHERE passage_text MATCH :${name}`,
    parameters: { [name]: pid ? `${phrase} OR ${pidToken(pid)}` : phrase },
  };
}
