import { sql } from '../sql.js';
import type { TextIndex } from './text-index.js';

// Within what a tsvector holds. Words past the last position are still found, but not as a phrase.
const [MAX_TOKEN, MAX_POSITION, MAX_BYTES] = [400, 16_383, 900_000];

/** A token has only letters, digits and marks. */
const lexeme = (token: string): string => `'${token.slice(0, MAX_TOKEN).toWellFormed()}'`;

/** Written by us and not by a parser of PostgreSQL's, so that both databases find the same. */
function vectorOf(title: string, body: string): string {
  const entries: string[] = [];
  let [position, bytes] = [0, 0];
  for (const [text, weight] of [
    [title, 'A'],
    [body, ''],
  ] as const) {
    for (const token of text.split(' ').filter(Boolean)) {
      const entry = `${lexeme(token)}:${Math.min(++position, MAX_POSITION)}${weight}`;
      if ((bytes += Buffer.byteLength(entry)) < MAX_BYTES) entries.push(entry);
    }
    // No phrase runs from the title into the body.
    position++;
  }
  return entries.join(' ');
}

export const postgresText: TextIndex = {
  async create(manager) {
    await sql(manager, 'CREATE TABLE passage_text (id integer PRIMARY KEY, words tsvector NOT NULL)');
    await sql(manager, 'CREATE INDEX passage_words ON passage_text USING gin (words)');
  },

  async add(manager, id, title, body) {
    await sql(manager, 'INSERT INTO passage_text VALUES (:id, CAST(:words AS tsvector))', {
      id,
      words: vectorOf(title, body),
    });
  },

  async remove(manager, id) {
    await sql(manager, 'DELETE FROM passage_text WHERE id = :id', { id });
  },

  matching({ tokens, isPrefix }, orToken, name) {
    const phrase = `${tokens.map(lexeme).join(' <-> ')}${isPrefix ? ':*' : ''}`;
    const query = `CAST(:${name} AS tsquery)`;
    return {
      query: `SELECT id, CAST(ts_rank('{0.125, 0, 0, 1}', words, ${query}, 1) AS float8) + 1e-9 AS score FROM passage_text WHERE words @@ ${query}`,
      parameters: { [name]: orToken ? `(${phrase}) | ${lexeme(orToken)}` : phrase },
    };
  },
};
