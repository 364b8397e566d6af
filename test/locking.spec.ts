import { expectProblem, file, ok } from './harness/client.js';
import { InProcessServer } from './harness/in-process-server.js';
import { RESTRICTED } from './harness/samples.js';

const server = new InProcessServer();
const { admin } = server;
const ada = server.as('ada');

beforeAll(async () => {
  await server.start();
  for (const username of ['ada', 'bob']) await server.addUser(username);
});

/** Lets another write in just before the next one takes its locks, after whatever that one has read. */
function beforeNextLock(write) {
  const { archive } = server.useCases.editor;
  archive.withLock = async (...args) => {
    delete archive.withLock;
    ok(await write());
    return archive.withLock(...args);
  };
}

const sendRow = (cells) => ada.post('sheets/rows', { batch: 'locks', cells });

test('a sheet row does not bring back a reader who was removed meanwhile', async () => {
  const rights = { ...RESTRICTED, openFrom: '2990-01-01', allow: [{ user: 'bob' }] };
  const { pid, path } = await ada.deposit({ title: 'Embargoed', rights });
  beforeNextLock(() => ada.put(`${path}/rights`, { ...rights, allow: [] }));
  ok(await sendRow({ pid, 'embargo date': '2995-01-01' }));
  expect((await ada.get(`${path}/rights`)).body).toEqual({ ...RESTRICTED, openFrom: '2995-01-01T00:00:00Z' });
});

test('a sheet row gives no end to a restriction that was set meanwhile', async () => {
  const { pid, path } = await ada.deposit({ title: 'Open' });
  beforeNextLock(() => ada.put(`${path}/rights`, RESTRICTED));
  expectProblem(await sendRow({ pid, 'embargo date': '2995-01-01' }), 422, 'invalid-sheet', /--may-open/);
  expect((await ada.get(`${path}/rights`)).body).toEqual(RESTRICTED);
});

test("a Container's new owner gets a member that joined meanwhile, and not one that left", async () => {
  const [joining, leaving] = [
    await ada.deposit({ title: 'Joining' }),
    await ada.deposit({ title: 'Leaving' }),
  ];
  const box = await ada.deposit({ title: 'Box', model: 'Container', members: JSON.stringify([leaving.pid]) });
  beforeNextLock(async () => {
    ok(await ada.post(`${box.path}/members`, { members: [joining.pid] }));
    return ada.delete(`${box.path}/members/${leaving.pid}`);
  });
  ok(await admin.patch(box.path, { owner: 'bob' }));
  const owners = [box, joining, leaving].map(async ({ path }) => (await admin.get(path)).body.owner);
  expect(await Promise.all(owners)).toEqual(['bob', 'bob', 'ada']);
});

test("a change to a Fedora datastream's properties keeps one that was made meanwhile", async () => {
  const { pid } = await ada.deposit({ file: file('bytes') });
  const path = `/fedora/objects/${pid}/datastreams/OCTETS`;
  beforeNextLock(() => ada.put(`${path}?formatURI=info:format`));
  expect(ok(await ada.put(`${path}?altIDs=other`)).text).toMatch(/other.*info:format|info:format.*other/s);
});

test.each([
  ['disabled', { disabled: true }, 401],
  ['demoted', { admin: false }, 403],
])('a write is refused if its caller was %s meanwhile', async (username, change, status) => {
  const caller = await server.addUser(username, { admin: true });
  const { path } = await ada.deposit({ title: 'Before' });
  beforeNextLock(() => admin.patch(`users/${username}`, change));
  expect((await caller.patch(path, { label: 'After' })).status).toBe(status);
  expect((await ada.get(path)).body.label).toBe('Before');
});
