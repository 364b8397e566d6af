import type { EntityManager } from 'typeorm';
import { sql } from '../sql.js';
import type { TextIndex } from './text-index.js';

const TITLE_WEIGHT = 8;
/** FTS5 merges a fixed number of pages inside a write. A quarter of the usual size makes that stretch as much shorter. */
const PAGE_BYTES = 1000;
const PAGES_PER_STEP = 256;

async function command(manager: EntityManager, name: string, value: number): Promise<void> {
  await sql(manager, `INSERT INTO passage_text (passage_text, rank) VALUES ('${name}', ${value})`);
}

async function totalChanges(manager: EntityManager): Promise<number> {
  return (await sql<{ count: number }>(manager, 'SELECT total_changes() AS count'))[0]?.count ?? 0;
}

export const sqliteText: TextIndex = {
  async create(manager) {
    await sql(manager, `CREATE VIRTUAL TABLE passage_text USING fts5(title, body, tokenize = 'ascii')`);
    await command(manager, 'secure-delete', 1);
    await command(manager, 'pgsz', PAGE_BYTES);
  },

  async add(manager, id, title, body) {
    await sql(manager, 'INSERT INTO passage_text (rowid, title, body) VALUES (:id, :title, :body)', {
      id: String(id),
      title,
      body,
    });
  },

  async remove(manager, ids, erase) {
    if (!erase) await command(manager, 'secure-delete', 0);
    for (const id of ids)
      await sql(manager, 'DELETE FROM passage_text WHERE rowid = :id', { id: String(id) });
    if (!erase) await command(manager, 'secure-delete', 1);
  },

  async compact(manager, isFirstStep) {
    const before = await totalChanges(manager);
    // A negative number begins a merge of all segments, and a positive one goes on with it.
    await command(manager, 'merge', isFirstStep ? -PAGES_PER_STEP : PAGES_PER_STEP);
    // The command itself counts as one change.
    return (await totalChanges(manager)) - before > 1;
  },

  queryOf({ tokens, isPrefix }, orToken) {
    const phrase = `"${tokens.join(' ')}"${isPrefix ? '*' : ''}`;
    return orToken ? `(${phrase} OR ${orToken})` : phrase;
  },

  allOf: (queries) => queries.join(' AND '),
  anyOf: (queries) => `(${queries.join(' OR ')})`,
  without: (query, other) => `(${query} NOT ${other})`,

  matching(query, isScored) {
    const score = isScored ? `, -bm25(passage_text, ${TITLE_WEIGHT}, 1) AS score` : '';
    return `SELECT rowid AS id${score} FROM passage_text WHERE passage_text MATCH ${query}`;
  },

  locating: (query) =>
    `SELECT rowid AS id, bm25(passage_text, 1, 0) < 0 AS in_title FROM passage_text WHERE passage_text MATCH ${query}`,

  holds(query, pid, part) {
    const passages = `SELECT id FROM passage WHERE pid = ${pid} AND position`;
    if (part === 'description')
      return `EXISTS (SELECT 1 FROM passage_text WHERE passage_text MATCH ${query} AND rowid = (${passages} = 0))`;
    // FTS5 can jump to a range of ids. Those of one text ascend, but another text's can lie between them.
    const end = (order: string) => `(${passages} > 0 ORDER BY position ${order} LIMIT 1)`;
    return `EXISTS (SELECT 1 FROM passage_text t CROSS JOIN passage own WHERE t.passage_text MATCH ${query}
      AND t.rowid >= COALESCE(${end('ASC')}, 1) AND t.rowid <= COALESCE(${end('DESC')}, 0)
      AND own.id = t.rowid AND own.pid = ${pid} AND own.position > 0)`;
  },
};
