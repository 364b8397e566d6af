import { MAX_PHRASE_TOKENS } from '@scrinium/model';
import { sql } from '../sql.js';
import type { TextIndex } from './text-index.js';

// What one tsvector holds. It silently drops further positions.
const MAX_POSITION = 16_383;
const MAX_REPEATS = 255;
const MAX_BYTES = 900_000;
const MAX_TOKEN = 400;

/** A token has no quote and no backslash. */
const lexeme = (token: string): string => `'${token.slice(0, MAX_TOKEN).toWellFormed()}'`;

const lexemesOf = (text: string): string[] => text.split(' ').filter(Boolean).map(lexeme);

/**
 * Written by us and not by a parser of PostgreSQL's, so that both databases find the same. Where one vector is
 * full, the next overlaps it by the longest phrase, so that every phrase stands whole in one of them.
 */
function vectorsOf(title: string, body: string): string[] {
  const titleLexemes = lexemesOf(title);
  const lexemes = titleLexemes.concat(lexemesOf(body));
  const vectors: string[] = [];
  for (let start = 0; ;) {
    const entries: string[] = [];
    const repeats = new Map<string, number>();
    let bytes = 0;
    for (let at = start; at < lexemes.length; at++) {
      const word = lexemes[at] ?? '';
      const isTitle = at < titleLexemes.length;
      // The body begins after a gap, so that no phrase runs into it from the title.
      const position = at - start + (isTitle ? 1 : 2);
      const entry = `${word}:${position}${isTitle ? 'A' : ''}`;
      const count = (repeats.get(word) ?? 0) + 1;
      bytes += Buffer.byteLength(entry);
      if (position > MAX_POSITION || count > MAX_REPEATS || bytes > MAX_BYTES) break;
      repeats.set(word, count);
      entries.push(entry);
    }
    vectors.push(entries.join(' '));
    if (start + entries.length === lexemes.length) return vectors;
    start += entries.length - (MAX_PHRASE_TOKENS - 1);
  }
}

export const postgresText: TextIndex = {
  async create(manager) {
    await sql(manager, 'CREATE TABLE passage_text (id integer NOT NULL, words tsvector NOT NULL)');
    // A passage has as many rows as its words need.
    await sql(manager, 'CREATE INDEX passage_text_id ON passage_text (id)');
    await sql(manager, 'CREATE INDEX passage_words ON passage_text USING gin (words)');
  },

  async add(manager, id, title, body) {
    await sql(manager, 'INSERT INTO passage_text SELECT :id, unnest(CAST(:vectors AS tsvector[]))', {
      id,
      vectors: vectorsOf(title, body),
    });
  },

  async remove(manager, ids) {
    await sql(manager, 'DELETE FROM passage_text WHERE id IN (:...ids)', { ids });
  },

  /** Its own vacuum does that. */
  compact: () => Promise.resolve(false),

  queryOf({ tokens, isPrefix }, orToken) {
    const phrase = `(${tokens.map(lexeme).join(' <-> ')}${isPrefix ? ':*' : ''})`;
    return orToken ? `(${phrase} | ${lexeme(orToken)})` : phrase;
  },

  allOf: (queries) => queries.join(' & '),
  anyOf: (queries) => `(${queries.join(' | ')})`,
  without: (query, other) => `(${query} & !${other})`,

  matching(query, isScored) {
    const parsed = `CAST(${query} AS tsquery)`;
    const from = `FROM passage_text WHERE words @@ ${parsed}`;
    if (!isScored) return `SELECT id ${from}`;
    return `SELECT id, CAST(MAX(ts_rank('{0.125, 0, 0, 1}', words, ${parsed}, 1)) AS float8) + 1e-9 AS score ${from} GROUP BY id`;
  },

  locating: (query) => `SELECT id, BOOL_OR(ts_filter(words, '{a}') @@ CAST(${query} AS tsquery)) AS in_title
    FROM passage_text WHERE words @@ CAST(${query} AS tsquery) GROUP BY id`,

  // The function, unlike the operator, keeps the planner from going through all of the word's matches.
  holds: (query, pid, part) => `EXISTS (SELECT 1 FROM passage own JOIN passage_text t ON t.id = own.id
    WHERE own.pid = ${pid} AND own.position ${part === 'description' ? '=' : '>'} 0 AND ts_match_vq(t.words, CAST(${query} AS tsquery)))`,
};
