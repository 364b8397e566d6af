import { readFileSync } from 'node:fs';
import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import { corpusPath } from './files.js';

let validate;

export function expectValidManifest(manifest) {
  validate ??= addFormats(new Ajv({ strict: false })).compile(
    JSON.parse(readFileSync(corpusPath('schemas/iiif/iiif_3_0.json'), 'utf8')),
  );
  expect(validate(manifest) ? [] : validate.errors).toEqual([]);
}
