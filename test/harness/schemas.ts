import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import { corpusPath, temporaryFolder } from './files.js';

let validate;

const flattened = (range) => [
  { ...range, items: range.items.filter(({ type }) => type !== 'Range') },
  ...range.items.filter(({ type }) => type === 'Range').flatMap(flattened),
];

/** The specification lets ranges nest, and this schema does not, so it gets them side by side. */
export function expectValidManifest({ structures, ...rest }) {
  const manifest = structures ? { ...rest, structures: structures.flatMap(flattened) } : rest;
  validate ??= addFormats(new Ajv({ strict: false })).compile(
    JSON.parse(readFileSync(corpusPath('schemas/iiif/iiif_3_0.json'), 'utf8')),
  );
  expect(validate(manifest) ? [] : validate.errors).toEqual([]);
}

function expectAccepted(schema, paths, input) {
  const { status, stderr, error } = spawnSync(
    'xmllint',
    ['--noout', '--nonet', '--schema', corpusPath(`schemas/${schema}`), ...paths],
    {
      input,
      encoding: 'utf8',
      env: { ...process.env, XML_CATALOG_FILES: corpusPath('schemas/catalog-2.xml') },
    },
  );
  if (error) throw new Error(`This suite needs xmllint (libxml2-utils): ${error.message}`);
  expect(status === 0 ? '' : stderr).toBe('');
}

/** `schema` is a path in the corpus's schemas. */
export function expectValidXml(xml, schema) {
  expectAccepted(schema, ['-'], xml);
}

/** In one call, as reading the schema takes the longest. */
export function expectAllValidXml(documents, schema) {
  if (documents.length === 0) return;
  const folder = temporaryFolder();
  const paths = documents.map((_, at) => join(folder, `${at}.xml`));
  paths.forEach((path, at) => writeFileSync(path, documents[at]));
  expectAccepted(schema, paths);
}
