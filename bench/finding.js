import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { objectFiles, placeObject } from './bare-objects.js';
import { inTurns } from './compare.js';
import { proseWriter } from './stalls/prose.js';
import { MAIN, millisecondsOf, processorMsOf, startScrinium, temporaryFolder } from './support.js';

const SIZE = 20_000;
const FIRST = 1000;
const SERIES = 20;
const ROUNDS = 11;
/** What the search page adds to each request. */
export const PAGE = 'syntax=full&depth=all&facets=*&histogram=true&limit=24';

const write = proseWriter(7);
const text = (value) => [{ '@value': value }];
const term = (label) => ({ '@type': 'skos:Concept', 'skos:prefLabel': text(label) });

export function recordOf(at) {
  const person = { 'schema:givenName': text(`G${at % 7}`), 'schema:familyName': text(`Müller${at % 1500}`) };
  return {
    'bf:note': [{ '@type': 'bf:Summary', 'skos:prefLabel': text(write(20 + (at % 61))) }],
    'role:pht': [{ '@type': 'schema:Person', ...person }],
    'dce:subject': [write(1), write(1), write(1)].map(term),
    'dcterms:spatial': [term(`Place ${at % 300}`)],
    'dcterms:created': [at % 10 === 0 ? `${185 + (at % 13)}X` : String(1850 + (at % 150))],
  };
}

/** The first Collection holds the others, which hold the objects. */
async function startFilled(data) {
  const isKept = existsSync(join(data, 'ocfl'));
  const start = () => startScrinium({ SCRINIUM_DATA: data, SCRINIUM_AUDIT_DAYS: '0' });
  const empty = await start();
  if (isKept) return empty;
  for (let at = 0; at <= SERIES; at++)
    await empty.api('POST', 'objects', {
      title: `List ${at}`,
      model: 'Collection',
      ...(at && { collection: 'o:1' }),
    });
  await empty.stop();
  for (let at = 0; at < SIZE; at++)
    placeObject(data, objectFiles(FIRST + at, write(4 + (at % 5)), 'x', recordOf(at)));
  await promisify(execFile)(process.execPath, [MAIN, 'reindex'], { env: { SCRINIUM_DATA: data } });
  const server = await start();
  const share = SIZE / SERIES;
  for (let at = 0; at < SERIES; at++) {
    const members = Array.from({ length: share }, (_, place) => `o:${FIRST + at * share + place}`);
    await server.api('POST', `objects/o:${at + 2}/members`, { members });
  }
  return server;
}

/** What the search page's requests cost a visitor. FINDING_KEEP names a folder that keeps the repository. */
export default async function finding() {
  const { url, pid } = await startFilled(process.env.FINDING_KEEP ?? temporaryFolder());
  for (const [name, path] of Object.entries({
    'the list, without further facets': 'objects?limit=24',
    'the page without a query': `objects?${PAGE}`,
    'a name chosen': `objects?${PAGE}&facet=person:Müller7, G0`,
    'two places and a subject chosen': `objects?${PAGE}&facet=place:Place 1&facet=place:Place 2&facet=subject:the`,
    'a decade': `objects?${PAGE}&from=1930&until=1939`,
    'the Collection of Collections': `objects?${PAGE}&collection=o:1`,
    'a word in another form': `objects?${PAGE}&q=mills`,
    'three common words': `objects?${PAGE}&q=the rivers and`,
    'the most common word': `objects?${PAGE}&q=the`,
    'a field, OR and an exclusion': `objects?${PAGE}&q=title:mill OR title:bridge -river`,
    'a search among the names': 'facets/person?contains=mueller77',
  })) {
    let total;
    const ask = async () => {
      ({ total } = await (await fetch(`${url}/api/v1/${path}`)).json());
      if (!total) throw new Error(`${path} finds nothing.`);
    };
    await ask();
    const before = processorMsOf(pid);
    const [time] = await inTurns(ROUNDS, () => millisecondsOf(ask));
    const used = (processorMsOf(pid) - before) / ROUNDS;
    console.log(`${name}: ${Math.round(time)} ms, ${Math.round(used)} ms of processor time; ${total} found`);
  }
}
