import { sql } from '../sql.js';
import type { TextIndex } from './text-index.js';

const TITLE_WEIGHT = 8;

export const sqliteText: TextIndex = {
  async create(manager) {
    await sql(manager, `CREATE VIRTUAL TABLE passage_text USING fts5(title, body, tokenize = 'ascii')`);
    // A purged word must leave the file at once, not at the next merge.
    await sql(manager, `INSERT INTO passage_text (passage_text, rank) VALUES ('secure-delete', 1)`);
  },

  async add(manager, id, title, body) {
    await sql(manager, 'INSERT INTO passage_text (rowid, title, body) VALUES (:id, :title, :body)', {
      id: String(id),
      title,
      body,
    });
  },

  async remove(manager, id) {
    await sql(manager, 'DELETE FROM passage_text WHERE rowid = :id', { id: String(id) });
  },

  matching({ tokens, isPrefix }, orToken, name) {
    const phrase = `"${tokens.join(' ')}"${isPrefix ? '*' : ''}`;
    return {
      query: `SELECT rowid AS id, -bm25(passage_text, ${TITLE_WEIGHT}, 1) AS score FROM passage_text WHERE passage_text MATCH :${name}`,
      parameters: { [name]: orToken ? `${phrase} OR ${orToken}` : phrase },
    };
  },
};
