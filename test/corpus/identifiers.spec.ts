import { readFileSync } from 'node:fs';
import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import { parse } from 'yaml';
import { changeFields, set } from '../harness/batches.js';
import { file, ok } from '../harness/client.js';
import { corpusPath } from '../harness/files.js';
import { FULL_RECORD, ODD_RECORDS } from '../harness/records.js';
import { register, suiteRegistrars, synced } from '../harness/registrars.js';
import { expectValidXml } from '../harness/schemas.js';
import { suiteServer } from '../harness/server.js';

const { datacite, settings } = await suiteRegistrars();
const { server, admin, ada } = suiteServer(settings);

const { paths, components } = parse(readFileSync(corpusPath('schemas/datacite-rest/openapi.yaml'), 'utf8'));
const ajv = addFormats(new Ajv({ strict: false, validateSchema: false }));
const route = paths['/dois/{id}'];
const fits = ajv.compile({ ...route.put.requestBody.content['application/json'].schema, components });

const resolved = ({ $ref, ...schema }) => ($ref ? components.schemas[$ref.split('/').at(-1)] : schema);
/** The document allows attributes that it does not name, and DataCite would drop a misspelt one. */
const ATTRIBUTES = components.schemas.DoiDetailItem.properties.data.properties.attributes.allOf.flatMap(
  (part) => Object.keys(resolved(part).properties),
);

datacite.validate = ({ method, url, body }) => {
  if (!/^\/dois\/10\.\d{4,5}\/[\w-]+$/.test(url) || !route[method.toLowerCase()])
    return `There is no ${method} ${url}`;
  if (!body) return method === 'PUT' ? 'It has no body' : undefined;
  if (!fits(body)) return ajv.errorsText(fits.errors);
  const { attributes } = body.data;
  const unknown = Object.keys(attributes).find((name) => !ATTRIBUTES.includes(name));
  if (unknown) return `There is no attribute ${unknown}`;
  try {
    if (attributes.xml) expectValidXml(Buffer.from(attributes.xml, 'base64'), 'datacite-4.5/metadata.xsd');
    return undefined;
  } catch (error) {
    return error.message;
  }
};

async function stateOf(doi) {
  await synced(server).finally(() => expect(datacite.faults).toEqual([]));
  return datacite.held.get(doi)?.state;
}

test("the stand-in refuses what DataCite's documents do not allow", () => {
  const faultOf = (attributes) =>
    datacite.validate({
      method: 'PUT',
      url: '/dois/10.5072/a',
      body: { data: { type: 'dois', attributes } },
    });
  expect(faultOf({ event: 'withdraw' })).toMatch(/event/);
  expect(faultOf({ address: 'https://example.org' })).toMatch(/address/);
  expect(faultOf({ xml: btoa('<resource xmlns="http://datacite.org/schema/kernel-4"/>') })).toMatch(
    /Missing/,
  );
});

test("each request in a DOI's life fits DataCite's OpenAPI document and schema", async () => {
  const object = await ada.deposit({ file: file('thesis'), metadata: FULL_RECORD, state: 'Inactive' });
  const { path } = object;
  const doi = await register(ada, object);
  expect(await stateOf(doi)).toBe('draft');
  const steps = [
    [() => ada.patch(path, { state: 'Active' }), 'findable'],
    [() => changeFields(ada, object, set('title', '水車 & Mühlen')), 'findable'],
    [() => admin.put(`${path}/hold`, { reason: 'Court' }), 'registered'],
    [() => admin.delete(`${path}/hold`), 'findable'],
    [() => ada.delete(path), 'registered'],
    [() => admin.put(`${path}/tombstone`, { withheld: true }), 'registered'],
  ];
  for (const [step, state] of steps) {
    ok(await step());
    expect(await stateOf(doi)).toBe(state);
  }
  expect(datacite.requestsFor(doi)).toHaveLength(steps.length + 1);

  const draft = await ada.deposit({ title: 'Given up', state: 'Inactive' });
  const reserved = await register(ada, draft);
  expect(await stateOf(reserved)).toBe('draft');
  ok(await admin.delete(`${draft.path}?purge=true`));
  expect(await stateOf(reserved)).toBeUndefined();
});

test('so do those for records that no schema expects', async () => {
  for (const record of ODD_RECORDS) {
    const object = await ada.deposit({ title: 'Odd' });
    ok(await ada.put(`${object.path}/datastreams/JSON-LD`, JSON.stringify(record)));
    expect(await stateOf(await register(ada, object))).toBe('findable');
  }
});
