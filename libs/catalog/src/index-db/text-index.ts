import type { Term } from '@scrinium/model';
import type { EntityManager } from 'typeorm';
import { isPostgres, type Parameters } from '../sql.js';
import { postgresText } from './postgres-text.js';
import { sqliteText } from './sqlite-text.js';

/** All the full-text SQL that is particular to a database. It gets our own tokens, and its rows have the ids of `passage`. */
export interface TextIndex {
  create(manager: EntityManager): Promise<void>;
  add(manager: EntityManager, id: number, title: string, body: string): Promise<void>;
  remove(manager: EntityManager, id: number): Promise<void>;
  /** A query for the `id` and `score` of the passages that hold the phrase or the token. A higher score is better. */
  matching(
    phrase: Omit<Term, 'pid'>,
    orToken: string | undefined,
    name: string,
  ): { query: string; parameters: Parameters };
}

export const textIndexOf = (manager: EntityManager): TextIndex =>
  isPostgres(manager) ? postgresText : sqliteText;

/** One token, so that a search for "12" does not find o:12. */
export const pidToken = (pid: string): string => `pid${Buffer.from(pid).toString('hex')}`;

export const matching = (manager: EntityManager, term: Term, name: string) =>
  textIndexOf(manager).matching(term, term.pid && pidToken(term.pid), name);

export const createTextIndex = (manager: EntityManager): Promise<void> =>
  textIndexOf(manager).create(manager);

export async function dropTextIndex(manager: EntityManager): Promise<void> {
  await manager.query('DROP TABLE passage_text');
}
