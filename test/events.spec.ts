import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { createHmac } from 'node:crypto';
import { expectProblem, file, ok } from './harness/client.js';
import { addMembers, allOf } from './harness/lists.js';
import { suiteServer, until } from './harness/server.js';

const { server, visitor, admin, ada, bob } = suiteServer();

const latest = async () => (await allOf(admin, 'events?limit=1000')).at(-1).cursor;
const after = async (client, cursor) => ok(await client.get(`events?limit=1000&cursor=${cursor}`)).body.items;
const brief = (events) => events.map(({ type, pid }) => `${type} ${pid}`);

async function follow(headers, query = '') {
  const response = await fetch(`${server.url}/api/v1/events${query}`, {
    headers: { Accept: 'text/event-stream', ...headers },
  });
  const stream = {
    text: '',
    isEnded: false,
    events: () => [...stream.text.matchAll(/^data: (.*)\n/gm)].map(([, json]) => JSON.parse(json)),
  };
  (async () => {
    for await (const chunk of response.body) stream.text += Buffer.from(chunk);
  })()
    .catch(() => {})
    .finally(() => (stream.isEnded = true));
  return stream;
}

test('the feed is ordered, paged and filtered by access, and the same after a rebuild', async () => {
  const cursor = await latest();
  const draft = await ada.deposit({ title: 'Draft', state: 'Inactive' });
  const object = await ada.deposit({ title: 'Object', state: 'Inactive' });
  ok(await ada.put(`${object.path}/datastreams/NOTES`, 'while a draft'));
  ok(await ada.patch(object.path, { state: 'Active' }));
  ok(await ada.put(`${object.path}/datastreams/NOTES?message=private-message`, 'public'));
  const list = await ada.deposit({ title: 'List', model: 'Collection' });
  ok(await addMembers(ada, list, [object]));
  ok(await ada.post(`${object.path}/fixity`));
  const gone = await ada.deposit({ title: 'Gone' });
  ok(await ada.delete(gone.path));
  ok(await ada.delete(draft.path));
  ok(await admin.post('groups', { name: 'staff' }));

  const [o, l, g, d] = [object, list, gone, draft].map(({ pid }) => pid);
  const seen = await after(bob, cursor);
  expect(brief(seen)).toEqual([
    `object.published ${o}`,
    `object.changed ${o}`,
    `object.created ${l}`,
    `members.changed ${l}`,
    `object.deleted ${g}`,
  ]);
  expect(Object.keys(seen[1])).toEqual(['id', 'cursor', 'type', 'time', 'pid', 'version']);
  expect(await after(visitor, cursor)).toEqual(seen);
  const own = await after(ada, cursor);
  expect(own).toHaveLength(11);
  expect(own[4]).toMatchObject({
    agent: 'ada',
    message: 'private-message',
    datastreams: ['NOTES'],
    version: 4,
  });
  expect(brief(own).at(-1)).toBe(`object.deleted ${d}`);
  expect((await after(admin, cursor)).at(-1)).toMatchObject({ type: 'group.changed', subject: 'staff' });

  const page = (await ada.get(`events?limit=4&cursor=${cursor}`)).body;
  expect([page.total, [...page.items, ...(await after(ada, page.next))]]).toEqual([11, own]);
  expect(brief((await ada.get(`events?pid=${o}&type=object.created,fixity.passed`)).body.items)).toEqual([
    `object.created ${o}`,
    `fixity.passed ${o}`,
  ]);
  expectProblem(await ada.get('events?cursor=soon'), 400, 'invalid-request');

  await server.stop();
  await server.run(['reindex']);
  await server.start();
  const bare = (events) => events.map((event) => ({ ...event, cursor: undefined }));
  expect(bare(await after(ada, 0))).toEqual(bare(own));
  expect(bare(await after(bob, 0))).toEqual(bare(seen));
  // From any cursor of before, none is missed.
  for (const [at, { cursor: old }] of own.entries())
    expect(bare(await after(ada, old))).toEqual(expect.arrayContaining(bare(own.slice(at + 1))));

  ok(await admin.delete(`${object.path}?purge=true`));
  const left = async () => brief((await admin.get(`events?pid=${o}`)).body.items);
  expect(await left()).toEqual([`object.purged ${o}`]);

  // What happens to the tombstone later outlasts a rebuild.
  ok(await admin.post('audit'));
  await until(async () => (await admin.get('audit')).body.state === 'idle');
  await server.stop();
  await server.run(['reindex']);
  await server.start();
  expect(await left()).toEqual([`object.purged ${o}`, `fixity.passed ${o}`]);
});

test('a stream goes on from its last id, ends when its token is revoked, and does not hold up a shutdown', async () => {
  const { id, token } = ok(await ada.post('tokens', {})).body;
  const [anonymous, own] = [await follow({}), await follow({ Authorization: `Bearer ${token}` })];
  const draft = await ada.deposit({ title: 'Draft', state: 'Inactive' });
  const open = await ada.deposit({ title: 'Open' });
  await until(() => own.events().length === 2 && anonymous.events().length === 1);
  expect(brief(anonymous.events())).toEqual([`object.created ${open.pid}`]);
  expect(own.events()[0].pid).toBe(draft.pid);

  ok(await ada.delete(`tokens/${id}`));
  ok(await ada.patch(draft.path, { label: 'After' }));
  await until(() => own.isEnded);
  expect(own.events()).toHaveLength(2);

  await server.restart();
  const later = await ada.deposit({ title: 'Later' });
  const resumed = await follow({ 'Last-Event-ID': anonymous.events()[0].cursor });
  await until(() => resumed.events().length > 0);
  expect([anonymous.isEnded, brief(resumed.events())]).toEqual([true, [`object.created ${later.pid}`]]);
});

test('a caller who leaves while the password is checked keeps no stream open', async () => {
  await server.restart();
  const request = `GET /api/v1/events HTTP/1.1\r\nHost: x\r\nAccept: text/event-stream\r\nAuthorization: ${bob.headers.Authorization}\r\n\r\n`;
  const socket = connect(new URL(server.url).port, '127.0.0.1');
  await once(socket.end(request).resume(), 'close');
  ok(await bob.get('events'));
  const leaving = new AbortController();
  const options = { headers: { Accept: 'text/event-stream', ...bob.headers }, signal: leaving.signal };
  const streams = await Promise.all(
    Array.from({ length: 16 }, () => fetch(`${server.url}/api/v1/events`, options)),
  );
  leaving.abort();
  expect(streams.filter(({ status }) => status !== 200)).toEqual([]);
});

test('a webhook gets each event signed and in order, through failures, a crash and a rebuild', async () => {
  const calls = [];
  let status = 500;
  const receiver = createServer(async (request, response) => {
    calls.push({ headers: request.headers, body: await text(request), status });
    response.writeHead(status, { Location: '/elsewhere' }).end();
  }).listen(0, '127.0.0.1');
  await once(receiver, 'listening');
  const url = `http://127.0.0.1:${receiver.address().port}/hook`;
  const taken = () => [
    ...new Set(calls.filter((call) => call.status === 204).map(({ body }) => JSON.parse(body).pid)),
  ];
  try {
    expectProblem(await ada.post('webhooks', { url }), 403, 'forbidden');
    expectProblem(await admin.post('webhooks', { url: 'file:///x' }), 400, 'invalid-request');
    const { id, secret } = ok(await admin.post('webhooks', { url, types: ['object.created'] })).body;
    expect((await admin.get('webhooks')).text).not.toContain(secret);
    const first = await ada.deposit({ file: file('1') });
    await until(() => calls.length === 1);
    status = 307;
    const second = await ada.deposit({ title: 'Second' });
    await until(async () => (await admin.get(`webhooks/${id}`)).body.lastError === 'It answered 307');
    expect(new Set(calls.map(({ headers }) => headers['webhook-id'])).size).toBe(1);

    await server.stop('SIGKILL');
    await server.run(['reindex']);
    status = 204;
    await server.start();
    await until(() => taken().includes(second.pid));
    expect(taken().slice(-2)).toEqual([first.pid, second.pid]);
    for (const { headers, body } of calls) {
      const signed = `${headers['webhook-id']}.${headers['webhook-timestamp']}.${body}`;
      expect(headers['webhook-signature']).toBe(
        `v1,${createHmac('sha256', Buffer.from(secret.slice(6), 'base64'))
          .update(signed)
          .digest('base64')}`,
      );
    }

    ok(await admin.patch(`webhooks/${id}`, { paused: true }));
    const third = await ada.deposit({ title: 'Third' });
    ok(await admin.patch(`webhooks/${id}`, { paused: false }));
    await until(() => taken().includes(third.pid));
    ok(await admin.delete(`webhooks/${id}`));
    expectProblem(await admin.get(`webhooks/${id}`), 404, 'not-found');
  } finally {
    receiver.close().closeAllConnections();
  }
});
