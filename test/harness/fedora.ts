import { join } from 'node:path';
import { hash, temporaryFolder } from './files.js';
import { writeFiles } from './moving.js';

export const MODEL = 'info:fedora/fedora-system:def/model#';
export const FEDORA = 'info:fedora/fedora-system:def/relations-external#';
export const DOMS = 'http://doms.statsbiblioteket.dk/relations/default/0/1/#';

const datastream = (id, group, content, type = 'text/xml') =>
  `<foxml:datastream ID="${id}" STATE="A" CONTROL_GROUP="${group}" VERSIONABLE="true">
    <foxml:datastreamVersion ID="${id}.0" LABEL="" MIMETYPE="${type}" CREATED="2012-01-01T00:00:00.000Z">${content}</foxml:datastreamVersion>
  </foxml:datastream>`;

export const inline = (id, xml) => datastream(id, 'X', `<foxml:xmlContent>${xml}</foxml:xmlContent>`);
export const base64 = (id, bytes, type = 'application/octet-stream') =>
  datastream(
    id,
    'M',
    `<foxml:binaryContent>${Buffer.from(bytes).toString('base64')}</foxml:binaryContent>`,
    type,
  );

/** `relations` are pairs of a predicate and a PID. */
export function relsExt(pid, relations) {
  const statements = relations.map(([predicate, target]) => {
    const [, namespace, name] = /^(.*[#/])(\w+)$/.exec(predicate);
    return `<${name} xmlns="${namespace}" rdf:resource="info:fedora/${target}"/>`;
  });
  return `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><rdf:Description rdf:about="info:fedora/${pid}">${statements.join('')}</rdf:Description></rdf:RDF>`;
}

export function foxml(pid, { relations = [], datastreams = [], ...given } = {}) {
  const properties = Object.entries({ state: 'Active', label: `Label of ${pid}`, ...given }).map(
    ([name, value]) => `<foxml:property NAME="${MODEL}${name}" VALUE="${value}"/>`,
  );
  const all = [
    ...(relations.length > 0 ? [inline('RELS-EXT', relsExt(pid, relations))] : []),
    ...datastreams,
  ];
  return `<?xml version="1.0" encoding="UTF-8"?>
<foxml:digitalObject VERSION="1.1" ${pid ? `PID="${pid}"` : ''} xmlns:foxml="info:fedora/fedora-system:def/foxml#">
  <foxml:objectProperties>${properties.join('')}</foxml:objectProperties>${all.join('\n')}
</foxml:digitalObject>`;
}

/** A folder of FOXML files, from their PIDs and what `foxml` takes. */
export const foxmlFolder = (objects) =>
  writeFiles(
    Object.fromEntries(
      Object.entries(objects).map(([pid, one]) => [`${pid.replace(':', '_')}.xml`, foxml(pid, one)]),
    ),
  );

const LDP = 'http://www.w3.org/ns/ldp#';
const timeOf = (at) => `202${at}-03-01T10:00:00.123456Z`;

/** The logical files of one version of an archival group. */
function groupFiles(
  id,
  at,
  { model, owner = 'ida', state = 'Active', relations = [], files = {}, deleted = false },
) {
  const dates = { createdDate: timeOf(0), lastModifiedDate: timeOf(at), createdBy: 'fedoraAdmin' };
  const header = (more) => JSON.stringify({ headersVersion: '1.0', ...dates, deleted, ...more });
  const triples = [
    ...(model ? [[`${MODEL}hasModel`, `<info:fedora/cmodel:${model}>`]] : []),
    [`${MODEL}ownerId`, `"${owner}"`],
    [`${MODEL}state`, `"${state}"`],
    ...relations.map(([predicate, pid]) => [predicate, pid.startsWith('"') ? pid : `<info:fedora/${pid}>`]),
  ];
  const all = {
    '.fcrepo/fcr-root.json': header({
      id,
      parent: 'info:fedora',
      interactionModel: `${LDP}BasicContainer`,
      archivalGroup: true,
      objectRoot: true,
      contentPath: 'fcr-container.nt',
    }),
    ...(!deleted && { 'fcr-container.nt': triples.map(([p, o]) => `<${id}> <${p}> ${o} .\n`).join('') }),
  };
  for (const [name, content] of Object.entries(files)) {
    if (!deleted) all[name] = content;
    all[`.fcrepo/${name}.json`] = header({
      id: `${id}/${name}`,
      parent: id,
      archivalGroupId: id,
      interactionModel: `${LDP}NonRDFSource`,
      mimeType: 'application/octet-stream',
      filename: name === 'OCTETS' ? 'mill.jpg' : '',
      digests: [`urn:sha-512:${hash(content)}`],
      contentPath: name,
    });
  }
  return all;
}

/** An OCFL root, from the logical files of each version of each id. */
function ocflRoot(objects) {
  const root = writeFiles({ '0=ocfl_1.1': 'ocfl_1.1\n' }, temporaryFolder());
  for (const [id, history] of objects) {
    const [manifest, versions, stored] = [{}, {}, { '0=ocfl_object_1.1': 'ocfl_object_1.1\n' }];
    for (const [at, files] of history.entries()) {
      const state = {};
      for (const [path, content] of Object.entries(files)) {
        (state[hash(content)] ??= []).push(path);
        stored[(manifest[hash(content)] ??= [`v${at + 1}/content/${path}`])[0]] = content;
      }
      versions[`v${at + 1}`] = { created: timeOf(at), user: { name: 'fedoraAdmin' }, state };
    }
    const head = Object.keys(versions).at(-1);
    const type = 'https://ocfl.io/1.1/spec/#inventory';
    stored['inventory.json'] = JSON.stringify({
      id,
      type,
      digestAlgorithm: 'sha512',
      head,
      manifest,
      versions,
    });
    stored['inventory.json.sha512'] = `${hash(stored['inventory.json'])}  inventory.json\n`;
    const name = hash(id, 'sha256');
    writeFiles(stored, join(root, name.slice(0, 3), name.slice(3, 6), name.slice(6, 9), name));
  }
  return root;
}

/** An OCFL root as PHAIDRA's Fedora writes it. Each PID has a list of versions, which change the one before. */
export const phaidraStore = (objects) =>
  ocflRoot(
    Object.entries(objects).map(([pid, changes]) => {
      const id = `info:fedora/${pid}`;
      let now = {};
      const history = [changes].flat().map((change, at) => {
        now = { ...now, ...change, files: { ...now.files, ...change.files } };
        return groupFiles(id, at, now);
      });
      return [id, history];
    }),
  );

/**
 * An OCFL root of Fedora 6 without archival groups: each resource is an object of its own. They are given by their
 * paths. One with `content` is a binary, and `triples` are pairs of a predicate and an object in N-Triples.
 */
export const atomicStore = (resources) =>
  ocflRoot(
    Object.entries(resources).map(([path, { content, triples = [] }]) => {
      const id = `info:fedora/${path}`;
      const header = (more) => JSON.stringify({ id, parent: id.replace(/\/[^/]*$/, ''), ...more });
      const rdf = triples.map(([predicate, object]) => `<${id}> <${predicate}> ${object} .\n`).join('');
      const files =
        content === undefined
          ? {
              '.fcrepo/fcr-root.json': header({
                interactionModel: `${LDP}BasicContainer`,
                contentPath: 'rdf',
              }),
            }
          : {
              '.fcrepo/fcr-root.json': header({
                interactionModel: `${LDP}NonRDFSource`,
                contentPath: 'content',
              }),
              '.fcrepo/fcr-root~fcr-desc.json': header({
                id: `${id}/fcr:metadata`,
                parent: id,
                interactionModel: 'http://fedora.info/definitions/v4/repository#NonRdfSourceDescription',
                contentPath: 'rdf',
              }),
              content,
            };
      return [id, [{ ...files, rdf }]];
    }),
  );
