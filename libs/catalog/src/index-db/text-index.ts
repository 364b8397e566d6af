import type { Term } from '@scrinium/model';
import type { EntityManager } from 'typeorm';
import { isPostgres } from '../sql.js';
import type { Phrase } from '../words/variants.js';
import { postgresText } from './postgres-text.js';
import { sqliteText } from './sqlite-text.js';

/** All the full-text SQL that is particular to a database. It gets our own tokens, and its rows have the ids of `passage`. */
export interface TextIndex {
  create(manager: EntityManager): Promise<void>;
  add(manager: EntityManager, id: number, title: string, body: string): Promise<void>;
  /** Without `erase`, which is slow, the words can stay in the file until a `compact`. */
  remove(manager: EntityManager, ids: number[], erase: boolean): Promise<void>;
  /** A small step of rewriting the index without what was removed. False once nothing is left to do. */
  compact(manager: EntityManager, isFirstStep: boolean): Promise<boolean>;
  /** In the database's own query language: the phrase, or else the token. */
  queryOf(phrase: Phrase, orToken: string | undefined): string;
  allOf(queries: string[]): string;
  anyOf(queries: string[]): string;
  without(query: string, other: string): string;
  /** The `id` of the passages that match, where `query` is an SQL expression. With `isScored` also a `score`, higher for better. */
  matching(query: string, isScored: boolean): string;
  /** The `id` of the passages that match, and whether the title does, as `in_title`. */
  locating(query: string): string;
  /** Whether that part of one object matches. Its cost does not grow with the number of matches elsewhere. */
  holds(query: string, pid: string, part: 'description' | 'content'): string;
}

export const textIndexOf = (manager: EntityManager): TextIndex =>
  isPostgres(manager) ? postgresText : sqliteText;

/** One token, so that a search for "12" does not find o:12. */
export const pidToken = (pid: string): string => `pid${Buffer.from(pid).toString('hex')}`;

export const queryOf = (manager: EntityManager, term: Term): string =>
  textIndexOf(manager).queryOf(term, term.pid && pidToken(term.pid));

export const createTextIndex = (manager: EntityManager): Promise<void> =>
  textIndexOf(manager).create(manager);

export async function dropTextIndex(manager: EntityManager): Promise<void> {
  await manager.query('DROP TABLE passage_text');
}
