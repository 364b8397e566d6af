import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import { corpusPath } from './files.js';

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

/** `schema` is a path in the corpus's schemas. */
export function expectValidXml(xml, schema) {
  const { status, stderr, error } = spawnSync(
    'xmllint',
    ['--noout', '--nonet', '--schema', corpusPath(`schemas/${schema}`), '-'],
    {
      input: xml,
      encoding: 'utf8',
      env: { ...process.env, XML_CATALOG_FILES: corpusPath('schemas/catalog.xml') },
    },
  );
  if (error) throw new Error(`This suite needs xmllint (libxml2-utils): ${error.message}`);
  expect(status === 0 ? '' : stderr).toBe('');
}
