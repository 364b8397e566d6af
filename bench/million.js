import { randomBytes, randomInt } from 'node:crypto';
import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { inTurns, report } from './compare.js';
import { depositBytes } from './deposits.js';
import { COMMON_WORD, fillIndex } from './fill-index.js';
import { PAGE } from './finding.js';
import { millisecondsOf, startScrinium, temporaryFolder } from './support.js';

const LARGE = Number(process.env.OBJECTS ?? 1_000_000);
const [SMALL, REQUESTS, COMMON_SEARCHES] = [1000, 300, 3];
/** The default of SCRINIUM_SEARCH_SECONDS. */
const DEADLINE_SECONDS = 30;

async function requestsTo(size, folder) {
  const data = join(folder, String(size));
  const start = () => startScrinium({ SCRINIUM_DATA: data, SCRINIUM_AUDIT_DAYS: '0' });
  if (!existsSync(data)) {
    mkdirSync(data, { recursive: true });
    await (await start()).stop();
    await fillIndex(data, size);
  }
  const { url } = await start();
  const read = async (path, isRight) => {
    const answer = await (await fetch(`${url}/api/v1/objects${path}`)).json();
    if (!isRight(answer)) throw new Error(`${path} is answered wrongly: ${answer.detail ?? answer.total}`);
  };
  const isWhole = ({ total, facets }) => total >= size && facets.year.length === 50;
  return {
    flat: {
      read: () => read(`/bulk:${randomInt(size) + 1}`, ({ model }) => model === 'Asset'),
      deposit: () => depositBytes(url, randomBytes(10_000)),
      'list page with facets': () => read('', isWhole),
      'selective search': () => read(`?q=series${randomInt(size / 10)}x`, ({ total }) => total === 10),
    },
    searchPage: () => read(`?${PAGE}`, isWhole),
    common: () =>
      read(`?q=${COMMON_WORD}&${PAGE}`, ({ total, items }) => total === size / 2 && items.length === 24),
  };
}

/** A million objects against a thousand. They are made in the index alone, which is all that these requests read. */
export default async function million() {
  const folder = process.env.MILLION_KEEP ?? temporaryFolder();
  const servers = [await requestsTo(LARGE, folder), await requestsTo(SMALL, folder)];
  const timing = (work) => () => millisecondsOf(work);
  const label = (name) => `${name} at ${LARGE}, against ${SMALL}`;

  // The four kinds alternate, so that each list follows a write.
  const names = Object.keys(servers[0].flat);
  const medians = await inTurns(
    REQUESTS,
    ...names.flatMap((name) => servers.map(({ flat }) => timing(flat[name]))),
  );
  for (const [at, name] of names.entries()) report(label(name), medians.slice(2 * at), 'ms', { atMost: 2 });
  const pages = await inTurns(21, ...servers.map(({ searchPage }) => timing(searchPage)));
  report(label('the search page without a query'), pages, 'ms', { atMost: 2 });
  const [common] = await inTurns(COMMON_SEARCHES, timing(servers[0].common));
  report('a word that half of them have, against the deadline', [common / 1000, DEADLINE_SECONDS], 's', {
    atMost: 1,
  });
}
