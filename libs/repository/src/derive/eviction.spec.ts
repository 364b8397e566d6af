import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { undecodable, wholePage } from '@scrinium/media';
import { DerivativeCache } from '../platform/derivative-cache.js';
import { Derivatives } from './derivatives.js';
import { MemoryCache } from './memory-cache.js';
import { Outcomes } from './outcomes.js';
import { Pyramids } from './pyramids.js';

const root = mkdtempSync(join(tmpdir(), 'scrinium-eviction-'));
afterAll(() => rmSync(root, { recursive: true }));

const newCache = () => new DerivativeCache(mkdtempSync(join(root, 'cache-')), 1e9, () => {});
const page = { index: 0, width: 8, height: 8 };

function sourceNamed(letter) {
  const path = join(root, letter);
  writeFileSync(path, letter);
  return { pid: 'o:1', id: 'OCTETS', kind: 'picture', size: 1, digest: letter.repeat(128), path };
}

function pyramidOf(tile) {
  const index = JSON.stringify({ tileSize: 256, levels: [{ ...page, offsets: [0, tile.length] }] });
  return Buffer.concat([Buffer.from(tile + index), Buffer.from([0, 0, 0, index.length])]);
}

test('an eviction leaves nothing of a digest in memory, and all of the others', async () => {
  // Whatever is made carries the word of its time, so an answer shows when it was made.
  let word = 'old';
  const media = {
    inspect: async () => ({ technical: { word }, pages: [page] }),
    pyramid: async (_file, _facts, _page, _options, target) => writeFileSync(target, pyramidOf(word)),
    forgetContent() {},
  };
  const storage = { localPath: (path) => path, open: async () => ({ stream: Readable.from([]) }) };
  const derivatives = new Derivatives(newCache(), media, storage);
  const pyramids = new Pyramids(derivatives, { tileSize: 256, quality: 85 });
  const outcomes = new Outcomes(derivatives, 'toolchain');
  const textOf = async (derived) => (await (await derived).open()).toString();
  const answersFor = async (source) => {
    const facts = await derivatives.facts(source);
    const small = derivatives.recipe(source, 'small', async (_file, target) => writeFileSync(target, word));
    const failing = derivatives.recipe(source, 'failing', () => Promise.reject(undecodable(word)));
    if (!(await outcomes.of(source))) await outcomes.record(source, { state: 'failed', reason: word });
    return {
      facts: facts.technical.word,
      tile: await textOf(pyramids.render({ source, facts, page }, wholePage(page, page, 'jpeg'))),
      small: await textOf(derivatives.get(small)),
      failure: await derivatives.get(failing).catch(({ message }) => /(\w+)\.$/.exec(message)[1]),
      outcome: (await outcomes.of(source)).reason,
    };
  };
  const all = (made) => ({ facts: made, tile: made, small: made, failure: made, outcome: made });

  const purged = sourceNamed('a');
  const other = sourceNamed('b');
  for (const source of [purged, other]) expect(await answersFor(source)).toEqual(all('old'));
  word = 'newer';
  await derivatives.cache.evict([purged.digest]);
  expect(await answersFor(purged)).toEqual(all('newer'));
  expect(await answersFor(other)).toEqual(all('old'));
});

test('a value that was being read during an eviction is not kept', async () => {
  const cache = newCache();
  const memory = new MemoryCache(cache, { max: 10 });
  const key = { digest: 'a'.repeat(128) };
  await memory.load(key, async () => {
    await cache.evict([key.digest]);
    return {};
  });
  expect(memory.get(key)).toBeUndefined();
});

test("a cached derivative does not ask for its waiter's signal", async () => {
  const cache = newCache();
  let asked = 0;
  const waiter = {
    get signal() {
      asked++;
      return new AbortController().signal;
    },
  };
  const make = async (target) => writeFileSync(target, 'made');
  for (let turn = 0; turn < 3; turn++)
    await cache.use({ digest: 'a'.repeat(128), variant: 'v' }, make, async () => {}, waiter);
  expect(asked).toBe(1);
});
