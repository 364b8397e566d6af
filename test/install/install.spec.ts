import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from '../harness/files.js';
import { env, freshClone, run, TIMEOUT } from '../harness/installs.js';
import { runReadmeExample } from '../harness/readme.js';
import { decode, markedPicture } from '../harness/samples.js';
import { addressOf, launch, until } from '../harness/server.js';

async function expectServing(cwd, program, ...args) {
  const server = launch(program, args, { cwd, env, detached: true });
  try {
    await until(() => /is ready/.test(server.output) || server.child.exitCode !== null, TIMEOUT);
    const url = await addressOf(server);
    const picture = join(temporaryFolder(), 'picture.jpg');
    await markedPicture(600, 400).toFile(picture);
    const folder = runReadmeExample(url, /"admin" is (\S+)/.exec(server.output)[1], picture);
    expect(await decode(readFileSync(join(folder, 'preview.png')))).toMatchObject({
      width: 300,
      height: 200,
    });
    const page = await (await fetch(url)).text();
    for (const path of ['api/v1/docs', /<script[^>]* src="([^"]+)"/.exec(page)[1]]) {
      expect((await fetch(new URL(path, url))).status).toBe(200);
    }
  } finally {
    // The whole group, as Ctrl-C does.
    if (server.child.exitCode === null) process.kill(-server.child.pid, 'SIGINT');
    await server.exited;
  }
  return server.output;
}

async function expectInstallServes(source) {
  const folder = temporaryFolder();
  writeFileSync(join(folder, 'package.json'), '{}');
  run(folder, 'npm', 'install', source);
  await expectServing(folder, join(folder, 'node_modules/.bin/scrinium'), 'serve');
}

const clone = freshClone();

test(
  'npm start installs, builds and serves a fresh clone, with a line for each step and no warning',
  async () => {
    const output = await expectServing(clone, 'npm', 'start');
    expect(output).toMatch(
      /^Installing packages…\nSetting up SQLite.*…\nBuilding the server…\nBuilding the web pages…\n/m,
    );
    expect(output).not.toMatch(/warn/i);
  },
  TIMEOUT,
);

test(
  'npm test works there, with nothing beside it',
  () =>
    expect(() =>
      run(clone, 'npm', 'test', '--', '--testPathPatterns', 'download|openapi|libs/'),
    ).not.toThrow(),
  TIMEOUT,
);

test(
  'a packed tarball gives a working command',
  () => expectInstallServes(join(clone, run(clone, 'npm', 'pack', '--silent').trim().split('\n').at(-1))),
  TIMEOUT,
);

test('so does a git URL', () => expectInstallServes(`git+file://${clone}`), TIMEOUT);
