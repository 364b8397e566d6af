import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { report } from './compare.js';
import { MAIN, megabytesOf, temporaryFolder } from './support.js';

const COUNT = Number(process.env.OBJECTS ?? 100_000);
const PAGES = 49;
const FEDORA = 'info:fedora/fedora-system:def/';
const ISLANDORA = 'http://islandora.ca/ontology/relsext#';

const link = (namespace, name, pid) => `<${name} xmlns="${namespace}" rdf:resource="info:fedora/${pid}"/>`;

function datastream(id, group, content) {
  return `<datastream ID="${id}" STATE="A" CONTROL_GROUP="${group}"><datastreamVersion ID="${id}.0" MIMETYPE="text/xml" CREATED="2015-01-01T00:00:00Z">${content}</datastreamVersion></datastream>`;
}

/** An object of an Akubra store, with its managed file if it has a text. */
function writeObject(store, number, model, statements, text) {
  const pid = `site:${number}`;
  const write = (part, name, content) => {
    const folder = join(store, part, (number % 256).toString(16));
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, encodeURIComponent(`info:fedora/${name}`)), content);
  };
  const relations = [link(`${FEDORA}model#`, 'hasModel', `islandora:${model}`), ...statements].join('');
  const inline = {
    'RELS-EXT': `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><rdf:Description rdf:about="info:fedora/${pid}">${relations}</rdf:Description></rdf:RDF>`,
    MODS: `<mods xmlns="http://www.loc.gov/mods/v3"><titleInfo><title>Item ${number}</title></titleInfo><subject><topic>Topic ${number % 100}</topic></subject></mods>`,
  };
  const datastreams = Object.entries(inline).map(([id, xml]) =>
    datastream(id, 'X', `<xmlContent>${xml}</xmlContent>`),
  );
  if (text) {
    datastreams.push(datastream('OCR', 'M', `<contentLocation TYPE="INTERNAL_ID" REF="${pid}+OCR+OCR.0"/>`));
    write('datastreamStore', `${pid}/OCR/OCR.0`, text);
  }
  const properties = `<property NAME="${FEDORA}model#label" VALUE="Item ${number}"/><property NAME="${FEDORA}view#lastModifiedDate" VALUE="2015-01-01T00:00:00Z"/>`;
  write(
    'objectStore',
    pid,
    `<digitalObject xmlns="${FEDORA}foxml#" VERSION="1.1" PID="${pid}"><objectProperties>${properties}</objectProperties>${datastreams.join('')}</digitalObject>`,
  );
}

/** An Islandora site: one collection of books, each with its pages. */
function storeOf(count) {
  const store = temporaryFolder();
  writeObject(store, 0, 'collectionCModel', []);
  for (let number = 1; number < count; number++) {
    const page = (number - 1) % (PAGES + 1);
    const ofPage = [
      link(ISLANDORA, 'isPageOf', `site:${number - page}`),
      `<isSequenceNumber xmlns="${ISLANDORA}">${PAGES + 1 - page}</isSequenceNumber>`,
    ];
    const ofBook = [link(`${FEDORA}relations-external#`, 'isMemberOfCollection', 'site:0')];
    if (page === 0) writeObject(store, number, 'bookCModel', ofBook);
    else writeObject(store, number, 'pageCModel', ofPage, `The words of page ${number}. `.repeat(60));
  }
  return store;
}

/** Runs a command to its end, or stops it as Ctrl-C does once its progress shows `stopAt` objects. */
async function run(args, data, stopAt = Infinity) {
  const began = Date.now();
  const child = spawn(process.execPath, [resolve(MAIN), ...args], {
    cwd: temporaryFolder(),
    env: { PATH: process.env.PATH, SCRINIUM_DATA: data },
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const ended = once(child, 'close');
  let megabytes = 0;
  const watch = setInterval(() => (megabytes = Math.max(megabytes, megabytesOf(child.pid, 'VmHWM'))), 200);
  child.on('exit', () => clearInterval(watch));
  let last = '';
  for await (last of createInterface(child.stderr))
    if (Number(/\] (\d+)\//.exec(last)?.[1]) >= stopAt && !child.killed) child.kill('SIGINT');
  const [code] = await ended;
  if (code !== (stopAt < Infinity ? 130 : 0)) throw new Error(`${args[0]} ended with ${code}: ${last}`);
  return { megabytes, seconds: (Date.now() - began) / 1000 };
}

/** Each command is stopped halfway and resumed. The proof must find no difference. */
async function migrate(count) {
  const store = storeOf(count);
  const data = temporaryFolder();
  const results = {};
  for (const command of ['import', 'prove']) {
    const runs = [await run([command, store], data, count / 2), await run([command, store], data)];
    const megabytes = Math.max(...runs.map((one) => one.megabytes));
    results[command] = megabytes;
    const times = runs.map(({ seconds }) => seconds.toFixed(0)).join(' s and ');
    console.log(`${command} of ${count} objects: ${times} s, ${megabytes} MB`);
  }
  return results;
}

/** The memory of an import and of its proof, against the same for a tenth of the objects. */
export default async function migration() {
  const small = await migrate(COUNT / 10);
  const large = await migrate(COUNT);
  for (const command of ['import', 'prove'])
    report(`peak memory of ${command}, against a tenth`, [large[command], small[command]], 'MB', {
      atMost: 1.2,
    });
}
