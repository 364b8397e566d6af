import { mapYielding, type SearchFacts, tokensAtBreaks, withWordsJoined, yieldIfBusy } from '@scrinium/model';
import type { EntityManager } from 'typeorm';
import type { Database } from '../database.js';
import { eachOf, insert, sql } from '../sql.js';
import { guessLanguages } from '../words/languages.js';
import { type Hints, hintsOf, indexedOf } from '../words/variants.js';
import { ObjectRow, PassageRow, UnerasedTextRow } from './entities.js';
import { noteLanguages } from './languages-in-use.js';
import { pidToken, textIndexOf } from './text-index.js';

/** The description is passage 0, and the content's text follows in pieces. */
const DESCRIPTION = 0;
/** A token that no query has, so that no phrase runs across it. */
const GAP = '§';
const REMOVED_AT_ONCE = 10;
/** So much is erased as it is removed, which spares a purge the compaction. More would hold the thread too long. */
const MAX_ERASED_CHARACTERS = 1000;

type Text = Pick<PassageRow, 'title' | 'body'>;

/** Where a passage of content stands. */
export interface Place {
  datastream: string;
  /** Its part's place among those of the datastream, from 1. */
  section: number;
  /** In the object's own file. */
  page?: number | undefined;
  /** Where it starts in its part. Negative if it starts with the part's label, or the end of the part before. */
  offset: number;
  /** Whether its part has boxes or times. */
  isLocated: boolean;
}

export interface ContentPassage {
  body: string;
  part: number;
  place: Place;
}

type NewPassage = Text & Partial<ContentPassage> & { pid: string; position: number; hints: Hints };

/** All rows come before all words, because FTS5 writes out the words that it has gathered at nearly any other statement. */
async function add(manager: EntityManager, passages: NewPassage[]): Promise<void> {
  const query = `INSERT INTO passage (pid, position, title, body, hints, part, location)
    VALUES (:pid, :position, :title, :body, :hints, :part, :location) RETURNING id`;
  const added: [number, NewPassage][] = [];
  for (const passage of passages) {
    const { pid, position, title, body, hints, part = 0, place } = passage;
    const values = {
      ...{ pid, position: String(position), title, body, hints: JSON.stringify(hints) },
      ...{ part: String(part), location: place ? JSON.stringify(place) : '' },
    };
    for (const { id } of await sql<{ id: number }>(manager, query, values)) added.push([id, passage]);
  }
  for (const [id, { pid, position, title, body, hints }] of added) {
    await yieldIfBusy();
    const named = position === DESCRIPTION ? ` ${pidToken(pid)}` : '';
    await textIndexOf(manager).add(
      manager,
      id,
      indexedTextOf(title, hints) + named,
      indexedTextOf(body, hints),
    );
  }
}

function indexedTextOf(text: string, hints: Hints): string {
  const { exact, variants } = indexedOf(withWordsJoined(text), hints);
  const halves = tokensAtBreaks(text).flatMap((tokens) => [GAP, ...tokens]);
  return exact.concat(variants, halves).join(' ');
}

type Passage = Text & Pick<PassageRow, 'id'>;

/** Where the words are not erased, the object is noted, so that its purge can still do that. */
async function remove(manager: EntityManager, pid: string, passages: Passage[]): Promise<void> {
  const ids = passages.map(({ id }) => id);
  const length = passages.reduce((sum, { title, body }) => sum + title.length + body.length, 0);
  const erase = length <= MAX_ERASED_CHARACTERS;
  await manager.delete(PassageRow, ids);
  await textIndexOf(manager).remove(manager, ids, erase);
  if (!erase) await insert(manager, 'unerased_text', [{ pid }], 'ON CONFLICT DO NOTHING');
}

/** By PID. An object without facts gets no description. */
export async function writeDescriptions(
  manager: EntityManager,
  described: Map<string, SearchFacts | undefined>,
): Promise<void> {
  const query = `SELECT pid, id, title, body, hints FROM passage WHERE pid IN ${eachOf('pids')} AND position = ${DESCRIPTION}`;
  const pids = JSON.stringify([...described.keys()]);
  const rows = await sql<Passage & Pick<PassageRow, 'pid' | 'hints'>>(manager, query, { pids });
  const passages: NewPassage[] = [];
  for (const [pid, facts] of described) {
    const old = rows.find((row) => row.pid === pid);
    const hints = facts && hintsOf(facts);
    if (old?.title === facts?.title && old?.body === facts?.text && old?.hints === JSON.stringify(hints))
      continue;
    if (old) await remove(manager, pid, [old]);
    if (facts && hints)
      passages.push({ pid, position: DESCRIPTION, title: facts.title, body: facts.text, hints });
  }
  await add(manager, passages);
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
  async fill(pid: string, source: string, batches: AsyncIterable<ContentPassage[]>): Promise<void> {
    let position = DESCRIPTION;
    const write = (passages: ContentPassage[], isLast: boolean) =>
      this.database.write(async (manager) => {
        if (!(await this.wants(manager, pid, source))) return false;
        const hinted = await mapYielding(passages, (passage) => ({
          ...passage,
          pid,
          position: ++position,
          title: '',
          hints: { languages: guessLanguages(passage.body) },
        }));
        await noteLanguages(
          manager,
          hinted.flatMap(({ hints }) => hints.languages),
        );
        await add(manager, hinted);
        if (isLast) await manager.update(ObjectRow, { pid }, { hasText: true });
        return true;
      });
    // Each batch is written when the next has come, so that a short text takes one transaction.
    let held: ContentPassage[] = [];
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
        const passages = await hiddenPassages(manager, pid, REMOVED_AT_ONCE);
        if (passages.length > 0) await remove(manager, pid, passages);
      });
    }
  }

  /** Rewrites the index if it still holds removed words of this purged object, also from its earlier texts. */
  async erase(pid: string, signal: AbortSignal): Promise<void> {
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

function hiddenPassages(manager: EntityManager, pid: string, limit: number): Promise<Passage[]> {
  const query = `SELECT id, title, body FROM passage WHERE pid = :pid AND position > ${DESCRIPTION}
    AND NOT EXISTS (SELECT 1 FROM object WHERE pid = :pid AND "hasText") ORDER BY position LIMIT ${limit}`;
  return sql<Passage>(manager, query, { pid });
}
