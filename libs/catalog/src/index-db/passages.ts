import type { SearchFacts } from '@scrinium/model';
import type { EntityManager } from 'typeorm';
import type { Database } from '../database.js';
import { insert, sql } from '../sql.js';
import { ObjectRow, PassageRow, UnerasedTextRow } from './entities.js';
import { wordsOf } from './fields.js';
import { pidToken, textIndexOf } from './text-index.js';

/** The description is passage 0, and the content's text follows in pieces. */
const DESCRIPTION = 0;
const REMOVED_AT_ONCE = 10;
/** A description up to this length is erased as it is replaced, which spares a purge the compaction. */
const MAX_ERASED_CHARACTERS = 4000;

async function add(
  manager: EntityManager,
  pid: string,
  position: number,
  title: string,
  body: string,
): Promise<void> {
  const query =
    'INSERT INTO passage (pid, position, title, body) VALUES (:pid, :position, :title, :body) RETURNING id';
  const [row] = await sql<{ id: number }>(manager, query, { pid, position: String(position), title, body });
  const named = position === DESCRIPTION ? ` ${pidToken(pid)}` : '';
  if (row) await textIndexOf(manager).add(manager, row.id, wordsOf(title) + named, wordsOf(body));
}

/** Without `erase` the object is noted, so that its purge can still erase these words. */
async function remove(manager: EntityManager, pid: string, ids: number[], erase: boolean): Promise<void> {
  await manager.delete(PassageRow, ids);
  await textIndexOf(manager).remove(manager, ids, erase);
  if (!erase) await insert(manager, 'unerased_text', [{ pid }], 'ON CONFLICT DO NOTHING');
}

export async function writeDescription(
  manager: EntityManager,
  pid: string,
  facts: SearchFacts | undefined,
): Promise<void> {
  const query = `SELECT id, title, body FROM passage WHERE pid = :pid AND position = ${DESCRIPTION}`;
  const [old] = await sql<{ id: number; title: string; body: string }>(manager, query, { pid });
  if (old?.title === facts?.title && old?.body === facts?.text) return;
  if (old) await remove(manager, pid, [old.id], old.body.length <= MAX_ERASED_CHARACTERS);
  if (facts) await add(manager, pid, DESCRIPTION, facts.title, facts.text);
}

/**
 * Puts extracted text into the index and takes it out, a few passages at a time, so that other writes get their
 * turns. Searches see an object's passages only while it `hasText`.
 */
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
        for (const body of passages) await add(manager, pid, ++position, '', body);
        if (isLast) await manager.update(ObjectRow, { pid }, { hasText: true });
        return true;
      });
    // Each batch is written when the next has come, so that a short text takes one transaction.
    let held: string[] = [];
    for await (const batch of batches) {
      if (held.length > 0 && !(await write(held, false))) return;
      held = batch;
    }
    await write(held, true);
  }

  /** Removes the passages of a text that was replaced, purged or only partly indexed. */
  async removeHidden(pid: string, signal?: AbortSignal): Promise<void> {
    while ((await hiddenPassages(this.database.read, pid, 1)).length > 0) {
      signal?.throwIfAborted();
      await this.database.write(async (manager) => {
        const isPurged = await manager.existsBy(ObjectRow, { pid, listed: false });
        const ids = await hiddenPassages(manager, pid, isPurged ? 1 : REMOVED_AT_ONCE);
        if (ids.length > 0) await remove(manager, pid, ids, isPurged);
      });
    }
  }

  /** Leaves no word of a purged object in the index, nor of the texts that it had earlier. */
  async erase(pid: string, signal: AbortSignal): Promise<void> {
    await this.removeHidden(pid, signal);
    // One compaction serves all objects that are purged by now.
    const query =
      'SELECT u.pid FROM unerased_text u JOIN object o ON o.pid = u.pid WHERE NOT o.listed LIMIT 500';
    if (!(await this.database.read.existsBy(UnerasedTextRow, { pid }))) return;
    const pids = (await sql<{ pid: string }>(this.database.read, query)).map((row) => row.pid);
    const compact = (isFirstStep: boolean) =>
      this.database.write((manager) => textIndexOf(manager).compact(manager, isFirstStep));
    for (let hasMore = await compact(true); hasMore; hasMore = await compact(false)) signal.throwIfAborted();
    await this.database.write((manager) => manager.delete(UnerasedTextRow, [pid, ...pids]));
  }

  private wants(manager: EntityManager, pid: string, textSource: string): Promise<boolean> {
    return manager.existsBy(ObjectRow, { pid, textSource, hasText: false });
  }
}

async function hiddenPassages(manager: EntityManager, pid: string, limit: number): Promise<number[]> {
  const query = `SELECT id FROM passage WHERE pid = :pid AND position > ${DESCRIPTION}
    AND NOT EXISTS (SELECT 1 FROM object WHERE pid = :pid AND "hasText") ORDER BY position LIMIT ${limit}`;
  return (await sql<{ id: number }>(manager, query, { pid })).map(({ id }) => id);
}
