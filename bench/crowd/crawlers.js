// The crawlers, in a process of their own, so that their work does not delay the reader's clock.
import { once } from 'node:events';
import { PAGE } from '../finding.js';
import { proseWriter, seededRandom } from '../stalls/prose.js';
import { visitorAt } from './visitor.js';

const CONNECTIONS = 2;

const [{ port, count, first, size, picture, book, pages, sound, seconds }] = await once(process, 'message');
const random = seededRandom(11);
const below = (limit) => Math.floor(random() * limit);
const word = () => proseWriter(below(1e9))(1);

/** Each line is as likely as the next. */
const REQUESTS = [
  ['page', () => `/detail/o:${first + below(size)}`],
  ['page', () => `/detail/o:${first + below(size)}`],
  ['page', () => `/api/v1/objects/o:${first + below(size)}`],
  ['search', () => `/api/v1/objects?${PAGE}&q=${word()}`],
  ['search', () => `/api/v1/objects?${PAGE}&facet=place:Place ${below(300)}&facet=subject:${word()}`],
  ['search', () => `/api/v1/objects?${PAGE}&from=${1850 + below(100)}&until=${1950 + below(50)}`],
  ['search', () => `/api/search/select?q=${word()}&rows=50`],
  ['search', () => `/feed?q=${word()}`],
  ['size', () => `/iiif/3/${picture}/full/${200 + below(1800)},/0/default.jpg`],
  ['size', () => `/iiif/3/${picture}/${below(2000)},${below(1500)},1500,1500/800,/0/default.jpg`],
  [
    'clip',
    (at = below((seconds - 20) * 1000)) =>
      `/api/v1/objects/${sound}/disseminators/SOUND_PRESENTATION?startMilliSecs=${at}&maxMilliSecs=${at + 20_000}`,
  ],
  ['PDF', () => `/api/v1/objects/${book}/disseminators/PDF_PRESENTATION?pages=1-${1 + below(pages)}`],
  ['package', () => `/api/v1/objects/${book}/${below(2) ? 'zip' : 'bag'}`],
];

const answers = {};

/** It never pauses, and ignores robots.txt and Retry-After. */
async function crawl({ ask }) {
  for (;;) {
    const [kind, pathOf] = REQUESTS[below(REQUESTS.length)];
    const outcome = await ask(pathOf()).then(
      ({ statusCode, headers }) =>
        [429, 503].includes(statusCode) && headers['retry-after'] && kind !== 'page' ? 'refused' : statusCode,
      (error) => error.code,
    );
    answers[kind] ??= {};
    answers[kind][outcome] = (answers[kind][outcome] ?? 0) + 1;
  }
}

for (let at = 0; at < count; at++) {
  const visitor = visitorAt(`127.1.${at >> 7}.${1 + (at & 127)}`, port);
  for (let connection = 0; connection < CONNECTIONS; connection++) void crawl(visitor);
}
process.on('disconnect', () => process.exit());
process.on('message', () => process.send(answers));
process.send('crawling');
