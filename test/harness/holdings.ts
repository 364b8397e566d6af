import { file, ok } from './client.js';
import { markedPicture, record, RESTRICTED } from './samples.js';
import { survey } from './survey.js';

/** Fills a new server with one of everything that is stored. The objects are o:1 to o:8. */
export async function addHoldings(server) {
  const { admin } = server;
  ok(await admin.post('groups', { name: 'staff', label: 'Staff' }));
  const ada = await server.addUser('ada', { faculty: ['F12'] });
  await server.addUser('bob', { groups: ['staff'] });
  const { token } = ok(await ada.post('tokens', { name: 'script' })).body;

  const picture = await ada.deposit({
    file: file(await markedPicture(40, 20).png().toBuffer(), 'Größe 测试.png'),
    metadata: record('Mill'),
  });
  ok(await ada.put(`${picture.path}/datastreams/NOTES?label=Notes`, 'first'));
  ok(await ada.put(`${picture.path}/datastreams/NOTES?state=Inactive&message=Corrected`, 'second'));
  ok(await ada.put(`${picture.path}/datastreams/FAR?url=https://example.org/far`));
  ok(
    await ada.post(`${picture.path}/relations`, {
      predicate: 'identifier',
      object: 'doi:10.5555/mill',
    }),
  );

  const allow = [{ group: 'staff', until: '2999-01-01T00:00:00Z' }, { faculty: 'F12' }];
  const policy = await ada.deposit({
    title: 'Policy',
    model: 'Rights',
    rights: { ...RESTRICTED, openFrom: '3000-01-01', allow },
  });
  const box = await ada.deposit({ title: 'Box', model: 'Container' });
  const letter = await ada.deposit({
    file: file('a letter', 'letter.txt'),
    'JSON-LD-PRIVATE': file('{"note": "private"}'),
  });
  ok(
    await ada.post(`${letter.path}/relations`, {
      predicate: 'hasRights',
      object: policy.pid,
    }),
  );
  ok(
    await ada.post(`${letter.path}/relations`, {
      predicate: 'memberOf',
      object: box.pid,
    }),
  );

  await ada.deposit({ title: 'Atlas', link: 'https://example.org/atlas' });
  await ada.deposit({ title: 'Draft', state: 'Inactive' });
  ok(await ada.delete((await ada.deposit({ file: file('deleted') })).path));
  ok(await admin.delete(`${(await ada.deposit({ file: file('purged') })).path}?purge=true`));
  return {
    token,
    pids: [1, 2, 3, 4, 5, 6, 7, 8].map((number) => `o:${number}`),
  };
}

/** The survey as each kind of caller sees it. */
export async function surveyByAll(server, pids) {
  return {
    visitor: await survey(server.visitor, pids),
    bob: await survey(server.as('bob'), pids),
    ada: await survey(server.as('ada'), pids),
    users: (await server.admin.get('users')).body,
    groups: (await server.admin.get('groups')).body,
    list: (await server.admin.get('objects')).body.items,
  };
}
