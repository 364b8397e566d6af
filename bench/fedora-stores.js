import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from './support.js';

const PAGES = 49;
const FEDORA = 'info:fedora/fedora-system:def/';
const ISLANDORA = 'http://islandora.ca/ontology/relsext#';

const link = (namespace, name, pid) => `<${name} xmlns="${namespace}" rdf:resource="info:fedora/${pid}"/>`;

function datastream(id, group, content, type = 'text/xml') {
  return `<datastream ID="${id}" STATE="A" CONTROL_GROUP="${group}"><datastreamVersion ID="${id}.0" MIMETYPE="${type}" CREATED="2015-01-01T00:00:00Z">${content}</datastreamVersion></datastream>`;
}

/** An object of an Akubra store. `inline` has the XML of its datastreams by their ids, and `file` is a managed one. */
function writeObject(store, number, inline, file) {
  const pid = `site:${number}`;
  const write = (part, name, content) => {
    const folder = join(store, part, (number % 256).toString(16));
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, encodeURIComponent(`info:fedora/${name}`)), content);
  };
  const datastreams = Object.entries(inline).map(([id, xml]) =>
    datastream(id, 'X', `<xmlContent>${xml}</xmlContent>`),
  );
  if (file) {
    const { id, type, content } = file;
    datastreams.push(
      datastream(id, 'M', `<contentLocation TYPE="INTERNAL_ID" REF="${pid}+${id}+${id}.0"/>`, type),
    );
    write('datastreamStore', `${pid}/${id}/${id}.0`, content);
  }
  const properties = `<property NAME="${FEDORA}model#label" VALUE="Item ${number}"/><property NAME="${FEDORA}view#lastModifiedDate" VALUE="2015-01-01T00:00:00Z"/>`;
  write(
    'objectStore',
    pid,
    `<digitalObject xmlns="${FEDORA}foxml#" VERSION="1.1" PID="${pid}"><objectProperties>${properties}</objectProperties>${datastreams.join('')}</digitalObject>`,
  );
}

function writeIslandoraObject(store, number, model, statements, text) {
  const relations = [link(`${FEDORA}model#`, 'hasModel', `islandora:${model}`), ...statements].join('');
  const inline = {
    'RELS-EXT': `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><rdf:Description rdf:about="info:fedora/site:${number}">${relations}</rdf:Description></rdf:RDF>`,
    MODS: `<mods xmlns="http://www.loc.gov/mods/v3"><titleInfo><title>Item ${number}</title></titleInfo><subject><topic>Topic ${number % 100}</topic></subject></mods>`,
  };
  writeObject(store, number, inline, text && { id: 'OCR', content: text });
}

/** An Islandora site: one collection of books, each with its pages. */
export function islandoraStoreOf(count) {
  const store = temporaryFolder();
  writeIslandoraObject(store, 0, 'collectionCModel', []);
  for (let number = 1; number < count; number++) {
    const page = (number - 1) % (PAGES + 1);
    const ofPage = [
      link(ISLANDORA, 'isPageOf', `site:${number - page}`),
      `<isSequenceNumber xmlns="${ISLANDORA}">${PAGES + 1 - page}</isSequenceNumber>`,
    ];
    const ofBook = [link(`${FEDORA}relations-external#`, 'isMemberOfCollection', 'site:0')];
    if (page === 0) writeIslandoraObject(store, number, 'bookCModel', ofBook);
    else
      writeIslandoraObject(store, number, 'pageCModel', ofPage, `The words of page ${number}. `.repeat(60));
  }
  return store;
}

/** Objects that each have Dublin Core and one file, whose bytes `contentOf` gives. */
export function plainStoreOf(count, contentOf) {
  const store = temporaryFolder();
  for (let number = 1; number <= count; number++) {
    const DC = `<dc xmlns="http://www.openarchives.org/OAI/2.0/oai_dc/"><title xmlns="http://purl.org/dc/elements/1.1/">Item ${number}</title></dc>`;
    writeObject(
      store,
      number,
      { DC },
      { id: 'OCTETS', type: 'application/octet-stream', content: contentOf() },
    );
  }
  return store;
}
