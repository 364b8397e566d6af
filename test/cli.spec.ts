import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from './harness/files.js';
import { scrinium, TestServer } from './harness/server.js';

const failsWith = (pattern) => ({
  code: 2,
  output: expect.stringMatching(pattern),
});

test("the admin's password is generated and printed once", async () => {
  const server = await new TestServer({
    SCRINIUM_ADMIN_PASSWORD: '',
    SCRINIUM_PID_NAMESPACE: 'lib',
  }).start();
  const [, password] = /"admin" is (\S+)/.exec(server.process.output);
  await server.restart();
  expect(server.process.output).not.toContain('password');
  expect((await server.as('admin', password).deposit({ title: 'T' })).pid).toBe('lib:1');
  expect(await server.visitor.status('/health')).toBe(200);
  await server.stop();
});

test('accounts are made, changed and listed, but not while a server holds the folder', async () => {
  const server = new TestServer();
  expect((await server.run(['user', 'add', 'ada'], 'first password\r\n')).code).toBe(0);
  const [, generated] = /password (\S+)/.exec(
    (await server.run(['user', 'add', 'bob', '--admin', '--generate'])).output,
  );
  expect((await server.run(['user', 'passwd', 'ada'], 'second password\n')).code).toBe(0);
  expect(await server.run(['user', 'add', 'ada', '--generate'])).toMatchObject(failsWith(/already exists/));
  expect(await server.run(['user', 'passwd', 'ghost', '--generate'])).toMatchObject(
    failsWith(/no account "ghost"/),
  );
  expect(await server.run(['user', 'list'])).toMatchObject({
    code: 0,
    stdout: 'ada\nbob\tadmin\n',
  });

  await server.start();
  const clients = [
    server.as('ada', 'first password'),
    server.as('ada', 'second password'),
    server.as('bob', generated),
  ];
  expect(await Promise.all(clients.map((client) => client.status('users')))).toEqual([401, 403, 200]);
  for (const args of [['serve'], ['reindex'], ['user', 'list']]) {
    expect(await server.run(args)).toMatchObject(failsWith(/probably the server, holds/));
  }
  const samePort = {
    SCRINIUM_DATA: temporaryFolder(),
    SCRINIUM_PORT: new URL(server.url).port,
  };
  expect(await scrinium(['serve'], samePort)).toMatchObject(failsWith(/port is in use/));
  await server.stop();
});

test.each(['verify', 'reindex'])('%s refuses a folder that holds no repository', async (command) => {
  const SCRINIUM_DATA = join(temporaryFolder(), 'mistyped');
  expect(await scrinium([command], { SCRINIUM_DATA })).toMatchObject(
    failsWith(/no repository in .*mistyped/),
  );
  expect(existsSync(SCRINIUM_DATA)).toBe(false);
});

test('a bad setting stops start-up with its name', async () => {
  expect(await scrinium(['serve'], { SCRINIUM_PORT: 'eighty' })).toMatchObject(
    failsWith(/^scrinium: SCRINIUM_PORT: must be/),
  );
});

test('links and cookies follow the public URL', async () => {
  const server = await new TestServer({
    SCRINIUM_PUBLIC_URL: 'https://repo.example.org/archive/',
  }).start();
  const { disseminators } = await server.admin.deposit({ title: 'T' });
  expect(disseminators[0].url).toMatch(/^https:\/\/repo\.example\.org\/archive\/api\/v1\/objects\/o:1\//);
  expect((await server.admin.post('session')).headers['set-cookie']).toMatch(
    /Path=\/archive; HttpOnly; Secure/,
  );
  await server.stop();
});
