import { randomBytes } from 'node:crypto';
import { report } from './compare.js';
import { rateOf } from './load.js';
import { photographLike, QUALITY } from './pictures.js';
import { formWith, median, startScrinium } from './support.js';
import { gridOf, HEIGHT, WIDTH } from './tiles.js';

const ROUNDS = Number(process.env.ROUNDS ?? 21);
const SECONDS = 1;
const FILES = 200;
const TILE_SIZE = 256;
const MIB = 1024 * 1024;

/** Each round is a new visitor, whose first use of each object counts. */
const browserOf = (round) =>
  `User-Agent: Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.${round}`;

/** With the picture as o:1, a large file as o:2, and then the small ones. */
async function startWith(files, isCounting) {
  const server = await startScrinium({
    SCRINIUM_STATISTICS: isCounting,
    SCRINIUM_TILE_SIZE: TILE_SIZE,
    SCRINIUM_JPEG_QUALITY: QUALITY,
    SCRINIUM_AUDIT_DAYS: 0,
  });
  for (const bytes of files) await server.api('POST', 'objects', formWith(new Blob([bytes]), 'file'));
  // This waits for the pyramid.
  await (await fetch(`${server.url}/iiif/2/o:1/0,0,256,256/256,/0/default.jpg`)).arrayBuffer();
  return server;
}

const download = (number) => `/api/v1/objects/o:${number}/datastreams/OCTETS`;

/** Downloads and grid tiles from two servers that take turns, one of which counts them. */
export default async function counting() {
  const picture = await (await photographLike(WIDTH, HEIGHT))().tiff({ compression: 'none' }).toBuffer();
  const files = [picture, randomBytes(16 * MIB), ...Array.from({ length: FILES }, () => randomBytes(20_000))];
  const servers = [await startWith(files, true), await startWith(files, false)];
  const cases = [
    ['downloads of 20 KB', Array.from({ length: FILES }, (_, at) => download(at + 3))],
    ['downloads of 16 MiB', [download(2)]],
    [`tiles of ${TILE_SIZE} px`, gridOf(TILE_SIZE).map(({ path }) => `/iiif/2/o:1/${path}`)],
  ];
  for (const [name, paths] of cases) {
    const rateAt = (at, round) => rateOf(servers[at].url, paths, SECONDS, [browserOf(round)]);
    // To warm up.
    for (const at of [0, 1]) await rateAt(at, ROUNDS);
    const rates = [[], []];
    // They take turns at going first too, so that neither gains by its place.
    for (let round = 0; round < ROUNDS; round++)
      for (const at of round % 2 ? [1, 0] : [0, 1]) rates[at].push(await rateAt(at, round));
    report(`${name}, counted against not counted`, rates.map(median), 'a second', { atLeast: 0.95 });
  }

  const [on, off] = await Promise.all(servers.map(({ api }) => api('GET', 'statistics')));
  const visitors = ROUNDS + 1;
  console.log(`${visitors} visitors made ${on.views} views and ${on.downloads} downloads`);
  // A round that is slow, as the first can be, does not come to every small file.
  const isRight = on.views === visitors && on.downloads > visitors && on.downloads <= visitors * (FILES + 1);
  if (!isRight || off.series.length > 0) throw new Error('The counts are wrong.');
}
