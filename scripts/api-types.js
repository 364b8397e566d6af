// Writes the web application's types from the OpenAPI document of the built server. With --check, only compares them.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import openapiTypeScript, { astToString } from 'openapi-typescript';
import { startServer } from '../dist/apps/server/src/index.js';
import { openRepository, Settings } from '../dist/libs/repository/src/index.js';

const FILE = 'apps/web/src/api/schema.d.ts';

const data = mkdtempSync(join(tmpdir(), 'scrinium-types-'));
const observer = { progress() {}, problem: console.error };
const settings = new Settings({ SCRINIUM_DATA: data, SCRINIUM_PORT: '0' });
const repository = await openRepository(settings, { log: console.error, observer });
const server = await startServer(repository, console.error);
const document = await (await fetch(`${server.url}/api/v1/openapi.json`)).json();
await server.close();
await repository.close();
rmSync(data, { recursive: true });

const types = astToString(await openapiTypeScript(document, { defaultNonNullable: false }));
const text = `// Made by "npm run api-types". Do not edit.\n${types}`;
if (!process.argv.includes('--check')) writeFileSync(FILE, text);
else if (readFileSync(FILE, 'utf8') !== text) {
  console.error(`${FILE} is out of date. Run "npm run api-types".`);
  process.exitCode = 1;
}
