import { ok } from './harness/client.js';
import { InProcessServer } from './harness/in-process-server.js';
import { rightsXml } from './harness/samples.js';
import { sourceOf } from './harness/sources.js';

const server = new InProcessServer();
const { admin } = server;

const group = (id, ...members) => ({ id, members });
const importGroups = async (groups, options = {}) =>
  (await server.import(sourceOf({}), { groups, ...options })).items;
const membersOf = async (name) => ok(await admin.get(`groups/${name}`)).body.members;

/** Imports an object with one rule, and gives whom its rights then allow. */
async function allowedBy(pid, element, name, options = {}) {
  const RIGHTS = rightsXml(`<uwr:${element}>${name}</uwr:${element}>`);
  await server.import(sourceOf({ [pid]: { files: { OCTETS: 'Closed', RIGHTS } } }), options);
  const { access, allow = [] } = ok(await admin.get(`objects/${pid}/rights`)).body;
  expect(access).toBe('restricted');
  return allow;
}

beforeAll(async () => {
  await server.start();
  await server.addUser('ada');
  ok(await admin.post('groups', { name: 'staff', members: ['ada'] }));
});
afterAll(() => server.stop());

test('a group has its id, label, owner and members, whose accounts cannot sign in yet', async () => {
  const seminar = { ...group('G-1', 'grace', 'Ida Berg'), label: 'Seminar', owner: 'olga' };
  const items = await importGroups([seminar], { owners: new Map([['Ida Berg', 'ida']]) });
  expect(items).toEqual([{ source: 'group G-1', outcome: 'created' }]);
  expect(ok(await admin.get('/api/group/G-1')).body.group).toMatchObject({ name: 'Seminar', owner: 'olga' });
  expect(await membersOf('G-1')).toEqual(['grace', 'ida']);
  for (const name of ['grace', 'ida', 'olga'])
    expect(ok(await admin.get(`users/${name}`)).body.disabled).toBe(true);
});

test('an account from elsewhere is neither member nor owner until it is mapped', async () => {
  const mixed = { ...group('mixed', 'ada', 'admin', 'no name', 'grace'), owner: 'ada' };
  const [{ warnings }] = await importGroups([mixed]);
  expect(warnings).toEqual([/^ada /, /^admin /, /^"no name" /].map((one) => expect.stringMatching(one)));
  expect([await membersOf('mixed'), (await server.as('ada').get('/api/groups')).body.groups]).toEqual([
    ['grace'],
    [],
  ]);
  await importGroups([mixed], { owners: new Map([['ada', 'ada']]) });
  expect(await membersOf('mixed')).toEqual(['ada', 'grace']);
});

test('nobody is added to a group from elsewhere, or gets the rights that others gave to its name', async () => {
  await admin.deposit({ title: 'Ours', rights: { access: 'restricted', allow: [{ group: 'board' }] } });
  const groups = [group('staff', 'mallory'), group('board', 'mallory'), group('..', 'mallory')];
  expect((await importGroups(groups)).map(({ outcome }) => outcome)).toEqual(['failed', 'failed', 'failed']);
  expect(await importGroups([groups[0]], { groupNames: new Map([['staff', 'staff']]) })).toMatchObject([
    { outcome: 'failed' },
  ]);
  expect([await membersOf('staff'), (await admin.get('users/mallory')).status]).toEqual([['ada'], 404]);

  const groupNames = new Map([['staff', 'old staff']]);
  await importGroups([groups[0]], { groupNames });
  expect(await membersOf('old staff')).toEqual(['mallory']);
  expect(await allowedBy('g:1', 'gruppe', 'staff', { groupNames })).toEqual([{ group: 'old staff' }]);
});

test('a later run follows the file, and undoes nothing that was done here', async () => {
  const first = [group('class', 'stays', 'leaves', 'expelled'), group('ended', 'stays')];
  await importGroups(first);
  expect((await importGroups(first)).map(({ outcome }) => outcome)).toEqual(['unchanged', 'unchanged']);
  ok(await admin.patch('groups/class', { members: ['stays', 'leaves', 'ada'] }));
  ok(await admin.delete('groups/ended'));
  expect(await importGroups([group('class', 'stays', 'expelled', 'joins'), first[1]])).toMatchObject([
    { outcome: 'updated', warnings: [expect.stringContaining('expelled was taken out')] },
    { outcome: 'skipped' },
  ]);
  expect(await membersOf('class')).toEqual(['ada', 'joins', 'stays']);
});

test('groups may come after the objects that name them, but not from another source', async () => {
  expect(await allowedBy('g:2', 'gruppe', 'later')).toEqual([{ group: 'later' }]);
  expect(await importGroups([group('later', 'eve')], { source: 'another' })).toMatchObject([
    { outcome: 'failed' },
  ]);
  expect(await importGroups([group('later', 'grace')])).toMatchObject([{ outcome: 'created' }]);
});

test('a rule for a group from elsewhere is dropped, unless it is mapped or was made again under its UUID', async () => {
  expect(await allowedBy('g:3', 'gruppe', 'staff')).toEqual([]);
  const groupNames = new Map([['staff', 'staff']]);
  expect(await allowedBy('g:4', 'gruppe', 'staff', { groupNames })).toEqual([{ group: 'staff' }]);
  const name = '0E5F7A52-1C3B-11EB-9F4D-8A1C2B3D4E5F';
  ok(await admin.post('groups', { name }));
  expect(await allowedBy('g:5', 'gruppe', name)).toEqual([{ group: name }]);
  const own = ok(await server.as('ada').post('/api/group/add?name=Mine')).body.group;
  expect(await allowedBy('g:6', 'gruppe', own)).toEqual([]);
});

test('a user cannot make the group that a rule names', async () => {
  await allowedBy('g:7', 'gruppe', 'absent');
  const ada = server.as('ada');
  expect((await ada.post('groups', { name: 'absent', members: ['ada'] })).status).toBe(403);
  expect(ok(await ada.post('/api/group/add?name=absent')).body.group).not.toBe('absent');
});

test('whoever signs in, or comes from another source, under the name that a rule has gets neither it nor its rights', async () => {
  expect(await allowedBy('g:8', 'username', 'reader')).toEqual([{ user: 'reader' }]);
  const { signOn, access } = server.useCases;
  signOn.settings = { claims: { username: 'name', groups: 'groups' } };
  const stranger = await signOn.accountFor({
    iss: 'provider',
    sub: '1',
    name: 'reader',
    groups: ['claimed'],
  });
  expect(stranger.username).toMatch(/^reader\.\w+$/);
  expect(await access.viewIfReadable(stranger, 'g:8')).toBeUndefined();
  await importGroups([group('readers', 'reader')], { source: 'another' });
  expect(await membersOf('readers')).toEqual([]);
  expect(await allowedBy('g:9', 'gruppe', 'claimed')).toEqual([]);
});
