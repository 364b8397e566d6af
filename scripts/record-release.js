// Keeps what the built product offers as test/fixtures/interface-<commit>, which later releases are held to.
import { execFileSync, fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { program } from '../dist/apps/cli/src/program.js';
import { environmentSchema } from '../dist/libs/repository/src/platform/settings-schema.js';
import { describeCommands, describeRoutes, describeSettings } from '../test/harness/interface.js';

const data = mkdtempSync(join(tmpdir(), 'scrinium-record-'));
const server = fork('dist/apps/cli/src/main.js', ['serve'], {
  execArgv: ['--import', './test/harness/instruments.js'],
  env: { PATH: process.env.PATH, SCRINIUM_DATA: data, SCRINIUM_PORT: '0' },
  stdio: ['ignore', 'pipe', 'inherit', 'ipc'],
});
let url;
for await (const line of createInterface(server.stdout)) if ((url = /ready at (\S+)/.exec(line)?.[1])) break;

server.send({ command: 'routes' });
const [{ result: routes }] = await once(server, 'message');
const parts = {
  openapi: await (await fetch(`${url}/api/v1/openapi.json`)).json(),
  routes: describeRoutes(routes),
  commands: describeCommands(program),
  settings: describeSettings(environmentSchema),
};
server.kill();
await once(server, 'exit');
rmSync(data, { recursive: true });

const commit = execFileSync('git', ['rev-parse', '--short=7', 'HEAD'], { encoding: 'utf8' }).trim();
const folder = `test/fixtures/interface-${commit}`;
mkdirSync(folder);
for (const [name, part] of Object.entries(parts))
  writeFileSync(join(folder, `${name}.json`), `${JSON.stringify(part, null, 1)}\n`);
console.log(`Wrote ${folder}.`);
