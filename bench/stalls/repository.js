import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from '../load.js';
import { formWith, inParallel, startScrinium, temporaryFolder } from '../support.js';
import { untilSearchable } from './client.js';
import { proseWriter } from './prose.js';

export const WORDS_IN_A_TEXT = 80_000;

export function recordWith(title, description, year = 1900) {
  return {
    'dce:title': [{ '@type': 'bf:Title', 'bf:mainTitle': [{ '@value': title }] }],
    'bf:note': [{ '@type': 'bf:Summary', 'skos:prefLabel': [{ '@value': description }] }],
    'dcterms:issued': [String(year)],
  };
}

/** Each object is a deposit of its own: members of one Container would be a single hit, and cheaper to find. */
async function build(data, size, textCount) {
  const server = await startScrinium({ SCRINIUM_DATA: data, SCRINIUM_AUDIT_DAYS: '0' });
  const write = proseWriter(2);
  const title = `The ${write(4)} of the ${write(3)} and ${write(2)} in a ${write(1)}`;
  const recordOf = (at) =>
    recordWith(at === 0 ? title : write(4 + (at % 13)), write(20 + (at % 61)), 1850 + (at % 150));
  const pids = [];
  await inParallel(size - textCount, 32, async (at) => {
    pids[at] = (await server.api('POST', 'objects', { metadata: recordOf(textCount + at) })).pid;
  });
  const texts = [];
  await inParallel(textCount, 4, async (at) => {
    const form = formWith(new Blob([`${write(WORDS_IN_A_TEXT)} end${at}x`]), 'text.txt');
    form.append('metadata', JSON.stringify(recordOf(at)));
    texts[at] = (await server.api('POST', 'objects', form)).pid;
  });
  for (const at of texts.keys()) await untilSearchable(server, `end${at}x`);
  await server.stop();
  return { title, pids, texts };
}

/**
 * A data folder of `size` described objects, of which `textCount` have a long text. `title` has 16 words, and is that
 * of the first text. With `keep`, it is built there once, and each run gets a copy to change.
 */
export async function repositoryOf(size, textCount, keep) {
  const folder = join(keep ?? temporaryFolder(), String(size));
  const built = join(folder, 'data');
  const contents = join(folder, 'contents.json');
  if (!existsSync(contents)) {
    if (existsSync(built)) throw new Error(`${folder} holds an unfinished build. Remove it.`);
    mkdirSync(built, { recursive: true });
    const start = performance.now();
    writeFileSync(contents, JSON.stringify(await build(built, size, textCount)));
    const seconds = Math.round((performance.now() - start) / 1000);
    console.log(`Built ${size} objects, ${textCount} with long texts, in ${seconds} s`);
  }
  const data = keep ? temporaryFolder() : built;
  if (keep) await run('cp', ['-a', `${built}/.`, data]);
  await run('sync', ['-f', data]);
  return { data, ...JSON.parse(readFileSync(contents, 'utf8')) };
}
