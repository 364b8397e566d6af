import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import Database from 'better-sqlite3';
import { inTurns, report } from '../compare.js';
import { formWith, millisecondsOf } from '../support.js';
import { search, send, untilSearchable } from './client.js';
import { proseOfLength, proseWriter } from './prose.js';
import { WORDS_IN_A_TEXT } from './repository.js';

const ROUNDS = 11;
const FACET_QUERIES = ['cmodel:Asset', 'owner:admin', 'dc_title:river', 'dc_description:the', 'history'];

const openIndex = (data) => new Database(join(data, 'index.sqlite'), { readonly: true });

/** The pasted title over HTTP, beside FTS5 alone finding the best 24 passages with all its words. */
export async function comparePastedTitle({ server, data, title, texts }) {
  const index = openIndex(data);
  const best = index.prepare(
    'SELECT rowid FROM passage_text WHERE passage_text MATCH ? ORDER BY rank LIMIT 24',
  );
  const words = title.toLowerCase().replace(/\S+/g, '"$&"');
  const overHttp = async () => {
    const { items } = await search(server, title);
    if (!items.some(({ pid }) => pid === texts[0])) throw new Error('The title does not find its object.');
  };
  const bare = () => {
    if (best.all(words).length === 0) throw new Error('The bare query finds nothing.');
  };
  const times = await inTurns(
    ROUNDS,
    () => millisecondsOf(overHttp),
    () => millisecondsOf(bare),
  );
  index.close();
  report('the pasted title, against a bare FTS5 query', times, 'ms', { atMost: 3 });
}

export function searchRequests({ server, title }) {
  const select = async (q) => {
    const facets = FACET_QUERIES.map((query) => ['facet.query', query]);
    const query = new URLSearchParams([['q', q], ['defType', 'edismax'], ['facet', 'true'], ...facets]);
    return `${JSON.parse(await send(server, `/api/search/select?${query}`)).response.numFound} hits`;
  };
  const queries = Object.entries({ 'the pasted title': title, '"the"': 'the', '"a*"': 'a*' });
  return Object.fromEntries([
    ...queries.map(([name, q]) => [
      `search for ${name}`,
      () => async () => `${(await search(server, q)).total} hits`,
    ]),
    ...queries.map(([name, q]) => [`search/select with facets for ${name}`, () => () => select(q)]),
  ]);
}

export function textRequests({ server, data, texts, scaled }) {
  const depositText = async (text, lastWord) => {
    const { pid } = await server.api(
      'POST',
      'objects',
      formWith(new Blob([text, ' ', lastWord]), 'text.txt'),
    );
    await untilSearchable(server, lastWord);
    return pid;
  };
  const replacing = (pid, text, lastWord) => async () => {
    await server.api('PUT', `objects/${pid}/datastreams/OCTETS`, `${text} ${lastWord}`);
    await untilSearchable(server, lastWord);
  };
  const characters = scaled(20_000_000);
  return {
    [`replace a text of ${WORDS_IN_A_TEXT} words`]: () =>
      replacing(texts.at(-1), proseWriter(3)(WORDS_IN_A_TEXT), 'replaced1x'),

    'purge a text while another process reads the index': async () => {
      const pid = await depositText(proseWriter(4)(WORDS_IN_A_TEXT), 'purged1x');
      return async () => {
        const index = openIndex(data);
        try {
          index.exec('BEGIN');
          index.prepare('SELECT COUNT(*) FROM object').get();
          await server.api('DELETE', `objects/${pid}?purge=true`);
          await sleep(2000);
        } finally {
          index.close();
        }
        // What the reader held up can be done now.
        await sleep(2000);
      };
    },

    [`replace a text of ${characters} characters`]: async () =>
      replacing(
        await depositText(proseOfLength(5, characters), 'huge1x'),
        proseOfLength(6, characters),
        'huge2x',
      ),
  };
}
