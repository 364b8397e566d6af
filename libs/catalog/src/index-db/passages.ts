import type { SearchFacts } from '@scrinium/model';
import type { EntityManager } from 'typeorm';
import type { Database } from '../database.js';
import { sql } from '../sql.js';
import { wordsOf } from './fields.js';
import { pidToken, textIndexOf } from './text-index.js';

/** The description is passage 0, and the content's text follows in pieces. */
const DESCRIPTION = 0;

async function add(
  manager: EntityManager,
  pid: string,
  position: number,
  title: string,
  body: string,
): Promise<void> {
  const insert =
    'INSERT INTO passage (pid, position, title, body) VALUES (:pid, :position, :title, :body) RETURNING id';
  const [row] = await sql<{ id: number }>(manager, insert, { pid, position: String(position), title, body });
  const named = position === DESCRIPTION ? ` ${pidToken(pid)}` : '';
  if (row) await textIndexOf(manager).add(manager, row.id, wordsOf(title) + named, wordsOf(body));
}

async function remove(manager: EntityManager, pid: string, part: 'description' | 'content'): Promise<void> {
  const deletion = `DELETE FROM passage WHERE pid = :pid AND position ${part === 'description' ? '=' : '>'} ${DESCRIPTION} RETURNING id`;
  for (const { id } of await sql<{ id: number }>(manager, deletion, { pid }))
    await textIndexOf(manager).remove(manager, id);
}

export async function writeDescription(
  manager: EntityManager,
  pid: string,
  facts: SearchFacts | undefined,
): Promise<void> {
  const query = `SELECT title, body FROM passage WHERE pid = :pid AND position = ${DESCRIPTION}`;
  const [old] = await sql<{ title: string; body: string }>(manager, query, { pid });
  if (old?.title === facts?.title && old?.body === facts?.text) return;
  if (old) await remove(manager, pid, 'description');
  if (facts) await add(manager, pid, DESCRIPTION, facts.title, facts.text);
}

export async function forgetContent(manager: EntityManager, pid: string): Promise<void> {
  await remove(manager, pid, 'content');
}

/** Puts extracted text into the index, a few passages at a time, so that other writes get their turns. */
export class ContentIndex {
  constructor(private readonly database: Database) {}

  async lacks(pid: string, source: string): Promise<boolean> {
    return this.wants(this.database.read, pid, source);
  }

  /** Stops if the object's text no longer comes from `source`, so that nothing replaced or purged comes back. */
  async fill(pid: string, source: string, batches: AsyncIterable<string[]>): Promise<void> {
    let position = DESCRIPTION;
    const write = (passages: string[], isLast: boolean) =>
      this.database.write(async (manager) => {
        if (!(await this.wants(manager, pid, source))) return false;
        if (position === DESCRIPTION) await forgetContent(manager, pid);
        for (const body of passages) await add(manager, pid, ++position, '', body);
        if (isLast) await sql(manager, 'UPDATE object SET "hasText" = TRUE WHERE pid = :pid', { pid });
        return true;
      });
    // One behind, so that a short text takes one transaction.
    let held: string[] = [];
    for await (const batch of batches) {
      if (held.length > 0 && !(await write(held, false))) return;
      held = batch;
    }
    await write(held, true);
  }

  private async wants(manager: EntityManager, pid: string, source: string): Promise<boolean> {
    const query = 'SELECT 1 FROM object WHERE pid = :pid AND "textSource" = :source AND NOT "hasText"';
    return (await sql(manager, query, { pid, source })).length > 0;
  }
}
