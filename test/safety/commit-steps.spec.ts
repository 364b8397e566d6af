import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expectProblem, file, form, ok } from '../harness/client.js';
import { filesIn, temporaryFolder } from '../harness/files.js';
import { ADMIN, findingsIn, readText, withRepository } from '../harness/in-process.js';
import { suiteServer, until } from '../harness/server.js';

const { server, admin } = suiteServer();
let round = 0;

const codeOf = (work) => work.catch((error) => error.code);

/**
 * Each kind of commit. `prepare` makes a fresh case: `write` does the commit, and the two probes
 * tell "old" from "new", over HTTP and in a reopened copy of the data folder.
 */
const KINDS = {
  async 'a new object'() {
    const title = `deposit-${++round}-`;
    const age = (total) => ['old', 'new'][total];
    return {
      write: () => admin.post('objects', form({ title, file: file('new') })),
      live: async () => age((await admin.get(`objects?q=${title}`)).body.total),
      reopened: async ({ search }) =>
        age((await search.list(ADMIN, { q: title, limit: 1, sort: 'created' })).total),
    };
  },
  async 'a new version'() {
    const { pid, path } = await admin.deposit({ file: file('old') });
    return {
      write: () => admin.put(`${path}/datastreams/OCTETS`, 'new'),
      live: async () => (await admin.get(`${path}/datastreams/OCTETS`)).text,
      reopened: (useCases) => readText(useCases, pid, 'OCTETS'),
    };
  },
  async 'several objects at once'() {
    const name = `group-${++round}`;
    const age = (...signs) => (signs.every(Boolean) ? 'new' : signs.some(Boolean) ? 'between' : 'old');
    return {
      write: () => admin.post('groups', { name, members: ['ada'] }),
      live: async () =>
        age(
          (await admin.status(`groups/${name}`)) === 200,
          (await admin.get('users/ada')).body.groups.includes(name),
        ),
      reopened: async ({ groups, accounts }) =>
        age(
          (await codeOf(groups.read(ADMIN, name))) !== 'not-found',
          (await accounts.read(ADMIN, 'ada')).groups.includes(name),
        ),
    };
  },
  async 'a Container with its member'() {
    const title = `box${++round}`;
    const age = async (found, countMembers) =>
      found ? ['between', 'new'][await countMembers(found)] : 'old';
    return {
      write: () => admin.post('objects', form({ title, model: 'Container', file: file('\0') })),
      live: async () =>
        age(
          (await admin.get(`objects?q=${title}`)).body.items[0],
          async ({ pid }) => (await admin.get(`objects/${pid}/members`)).body.total,
        ),
      reopened: async ({ search, members }) =>
        age(
          (await search.list(ADMIN, { q: title, limit: 1 })).items[0],
          async ({ view }) => (await members.list(ADMIN, view.object.record.pid, { limit: 1 })).total,
        ),
    };
  },
  async 'a purge'() {
    const { pid, path } = await admin.deposit({ file: file('old') });
    const age = (answer) => (answer === 'gone' ? 'new' : answer);
    return {
      write: () => admin.delete(`${path}?purge=true`),
      live: () => admin.get(`${path}/datastreams/OCTETS`).then(({ body, text }) => age(body?.code ?? text)),
      reopened: async (useCases) => age(await codeOf(readText(useCases, pid, 'OCTETS'))),
    };
  },
};

test.each(Object.keys(KINDS))(
  'a crash at any step of %s leaves the old state or the new, valid and indexed',
  async (kind) => {
    const { write, reopened } = await KINDS[kind]();
    const snapshots = temporaryFolder();
    ok((await server.under({ snapshots }, write)).answer);

    const ages = [];
    for (const step of readdirSync(snapshots).sort((a, b) => a - b)) {
      const data = join(snapshots, step);
      ages.push(await withRepository(data, reopened));
      const leftovers = [...readdirSync(join(data, 'staging')), ...readdirSync(join(data, 'journal'))];
      expect([step, await findingsIn(data), leftovers]).toEqual([step, [], []]);
    }
    expect(ages.length).toBeGreaterThan(15);
    expect(ages.join(' ')).toMatch(/^(old )+new( new)*$/);
  },
);

describe.each([
  ['once', { code: 'EIO' }, 500],
  ['for good, as on a full disk', { code: 'ENOSPC', keepFailing: true }, 507],
])('when a step fails %s', (_how, plan, refusal) => {
  test.each(Object.keys(KINDS))('in %s, the answer tells the truth and nothing is harmed', async (kind) => {
    const statuses = new Set();
    for (let failAt = 1; ; failAt++) {
      const { write, live } = await KINDS[kind]();
      const { answer, steps } = await server.under({ ...plan, failAt }, write);
      if (steps.length < failAt) break;
      statuses.add(answer.status);
      if (answer.status === 503) {
        // Past the commit point there is no way back, and the server finishes by itself.
        expectProblem(answer, 503, 'index-behind');
        await until(async () => (await live()) === 'new');
      } else if (answer.status >= 300)
        expect([failAt, answer.status, await live()]).toEqual([failAt, refusal, 'old']);
      else expect([failAt, await live()]).toEqual([failAt, 'new']);
    }
    expect(statuses).toContain(refusal);
    await server.restart();
    expect([await findingsIn(server.data), filesIn(join(server.data, 'journal'))]).toEqual([[], []]);
  });
});

test.each([65, 130])('a flush that fails while %i MiB arrive refuses the deposit', async (mebibytes) => {
  const title = `large${++round}`;
  const { answer } = await server.under({ failCall: 'datasync', code: 'ENOSPC' }, () =>
    admin.post('objects', form({ title, file: file(Buffer.alloc(mebibytes * 2 ** 20 + 1)) })),
  );
  expectProblem(answer, 507, 'storage-full');
  expect((await admin.get(`objects?q=${title}`)).body.total).toBe(0);
  await until(() => filesIn(join(server.data, 'staging')).length === 0);
});

test('a failed query puts no secret in the log', async () => {
  const { answer } = await server.under({ failCall: 'commit', code: 'EIO' }, () =>
    admin.put('users/bob/password', { password: 'new password' }),
  );
  expectProblem(answer, 500, 'internal');
  await until(() => server.process.output.includes('/users/bob/password failed'));
  expect(server.process.output).not.toMatch(/scrypt\$|new password|parameters/);
});

test('when the index cannot be written, storage wins after a restart', async () => {
  const { write, live } = await KINDS['a new version']();
  await server.instrument('begin', { failCall: 'commit', code: 'EIO' });
  expectProblem(await write(), 503, 'index-behind');
  expect(await live()).toBe('old');
  await server.stop('SIGKILL');
  await server.start();
  expect(await live()).toBe('new');
});

test.each(['a new object', 'a new version'])(
  '%s is flushed, files and folders, before it is acknowledged',
  async (kind) => {
    const { write } = await KINDS[kind]();
    // Background work commits too.
    await until(async () => (await server.under({}, () => sleep(500))).steps.length === 0);
    const { steps } = await server.under({}, write);
    const flushed = (path, from, to) =>
      steps.slice(from, to).some(({ call, paths }) => call === 'sync' && paths[0] === path);
    const indexed = steps.findIndex(({ call }) => call === 'commit');
    const archive = join(server.data, 'ocfl');
    const arrivals = [...steps.entries()].filter(
      ([, { call, paths }]) => call === 'rename' && paths[1].startsWith(archive),
    );
    expect(arrivals.length).toBeGreaterThan(0);
    const cleared = steps.findIndex(({ call, paths }) => call === 'unlink' && paths[0].includes('journal'));
    expect([cleared > indexed, flushed(join(server.data, 'index.sqlite-wal'), indexed, cleared)]).toEqual([
      true,
      true,
    ]);

    for (const [at, { paths }] of arrivals)
      expect([paths[1], flushed(dirname(paths[1]), at, indexed)]).toEqual([paths[1], true]);
    for (const [at, { call, paths }] of steps.entries()) {
      if (!['create', 'write', 'mkdir'].includes(call) || paths[0].startsWith(archive)) continue;
      const nextArrival = arrivals.find(([later]) => later > at)[0];
      expect([call, paths[0], flushed(paths[0], at, nextArrival)]).toEqual([call, paths[0], true]);
    }
  },
);
