import { deepStrictEqual } from 'node:assert';
import { randomBytes } from 'node:crypto';
import { report } from './compare.js';
import { rateOf } from './load.js';
import { photographLike, QUALITY } from './pictures.js';
import { formWith, median, startScrinium } from './support.js';
import { gridOf, HEIGHT, WIDTH } from './tiles.js';

/** Two processes of the same server can differ by more than counting costs, so there are several pairs. */
const PAIRS = Number(process.env.PAIRS ?? 6);
const ROUNDS = 4;
const [SECONDS, WARM_UP_SECONDS] = [1, 2];
const FILES = 200;
const TILE_SIZE = 256;
const MIB = 1024 * 1024;

/** Each round is a new visitor, whose first use of each object counts. */
const browserOf = (round) =>
  `User-Agent: Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.${round}`;

const SETTINGS = { SCRINIUM_TILE_SIZE: TILE_SIZE, SCRINIUM_JPEG_QUALITY: QUALITY, SCRINIUM_AUDIT_DAYS: 0 };

/** A data folder with the picture as o:1, a large file as o:2, and then the small ones. */
async function filledFolder() {
  const picture = await (await photographLike(WIDTH, HEIGHT))().tiff({ compression: 'none' }).toBuffer();
  const files = [picture, randomBytes(16 * MIB), ...Array.from({ length: FILES }, () => randomBytes(20_000))];
  const server = await startScrinium(SETTINGS);
  for (const bytes of files) await server.api('POST', 'objects', formWith(new Blob([bytes]), 'file'));
  // This waits for the pyramid.
  await (await fetch(`${server.url}/iiif/2/o:1/0,0,256,256/256,/0/default.jpg`)).arrayBuffer();
  await server.stop();
  return server.data;
}

const download = (number) => `/api/v1/objects/o:${number}/datastreams/OCTETS`;
const totalsOf = (servers) => Promise.all(servers.map(({ api }) => api('GET', 'statistics')));

/** Adds to each case the rates of a new server that counts, as 0, and of one that does not, as 1. */
async function measurePair(folders, order, cases) {
  const servers = [];
  for (const [place, at] of order.entries())
    servers[at] = await startScrinium({
      ...SETTINGS,
      SCRINIUM_DATA: folders[place],
      SCRINIUM_STATISTICS: at === 0,
    });
  const before = await totalsOf(servers);
  for (const { paths, rates } of cases) {
    const rateAt = (at, round, seconds) => rateOf(servers[at].url, paths, seconds, [browserOf(round)]);
    for (const at of order) await rateAt(at, ROUNDS, WARM_UP_SECONDS);
    // They take turns at going first too, so that neither gains by its place.
    for (let round = 0; round < ROUNDS; round++)
      for (const at of round % 2 ? order.toReversed() : order)
        rates[at].push(await rateAt(at, round, SECONDS));
  }
  const after = await totalsOf(servers);
  const added = (name) => after.map((totals, at) => totals[name] - before[at][name]);
  const visitors = ROUNDS + 1;
  deepStrictEqual(
    [added('views'), added('downloads')],
    [
      [visitors, 0],
      [visitors * (FILES + 1), 0],
    ],
  );
  for (const server of servers) await server.stop();
}

/** Downloads and grid tiles from two servers that take turns, one of which counts them. */
export default async function counting() {
  const folders = [await filledFolder(), await filledFolder()];
  const cases = [
    ['downloads of 20 KB', Array.from({ length: FILES }, (_, at) => download(at + 3))],
    ['downloads of 16 MiB', [download(2)]],
    [`tiles of ${TILE_SIZE} px`, gridOf(TILE_SIZE).map(({ path }) => `/iiif/2/o:1/${path}`)],
  ].map(([name, paths]) => ({ name, paths, rates: [[], []] }));
  // Of two equal servers, the one that starts first can be slower by a tenth, so each has that place as often.
  for (let pair = 0; pair < PAIRS; pair++) await measurePair(folders, pair % 2 ? [1, 0] : [0, 1], cases);
  for (const { name, rates } of cases)
    report(`${name}, counted against not counted`, rates.map(median), 'a second', { atLeast: 0.95 });
}
