import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT, temporaryFolder } from '../harness/files.js';
import { runReadmeExample } from '../harness/readme.js';
import { decode, markedPicture } from '../harness/samples.js';
import { addressOf, environment, launch, until } from '../harness/server.js';

// Each install may compile SQLite.
const TIMEOUT = 20 * 60_000;

/** Without what `npm run` sets for this project, which would steer an npm that we start. */
const env = Object.fromEntries(
  Object.entries(environment({})).filter(
    ([name]) => !/^npm_(package|lifecycle|command|config_(local_prefix|loglevel))/.test(name),
  ),
);
const run = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });

/** A git repository of the project's files as they are now, with nothing installed or built. */
function freshClone() {
  const clone = join(temporaryFolder(), 'scrinium');
  const names = run(PROJECT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split(
    '\0',
  );
  for (const name of names.filter((path) => path && existsSync(join(PROJECT, path))))
    cpSync(join(PROJECT, name), join(clone, name));
  run(clone, 'git', 'init');
  run(clone, 'git', 'add', '.');
  run(clone, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.org', 'commit', '-m', 'Test');
  return clone;
}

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
}

async function expectInstallServes(source) {
  const folder = temporaryFolder();
  writeFileSync(join(folder, 'package.json'), '{}');
  run(folder, 'npm', 'install', source);
  await expectServing(folder, join(folder, 'node_modules/.bin/scrinium'), 'serve');
}

const clone = freshClone();

test(
  'npm start installs, builds and serves a fresh clone',
  () => expectServing(clone, 'npm', 'start'),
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
