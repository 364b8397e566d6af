import { createServer } from 'node:http';
import { once } from 'node:events';
import { expectProblem, ok } from './harness/client.js';
import { suiteServer, until } from './harness/server.js';

const { visitor, admin, ada } = suiteServer();
const tasksOf = async (query = '') => ok(await admin.get(`tasks?${query}`)).body.items;

test('admins see what waits and what has failed, and can have it tried again', async () => {
  let status = 500;
  const receiver = createServer((_request, response) => response.writeHead(status).end()).listen(
    0,
    '127.0.0.1',
  );
  await once(receiver, 'listening');
  try {
    const { id } = ok(
      await admin.post('webhooks', { url: `http://127.0.0.1:${receiver.address().port}/` }),
    ).body;
    await ada.deposit({ title: 'News' });
    await until(async () => (await tasksOf('kind=webhook&state=waiting'))[0]?.attempts > 0);
    await until(async () => {
      ok(await admin.post('tasks/retry', { kind: 'webhook', key: id }));
      return (await tasksOf('state=failed')).length > 0;
    });
    expect(await tasksOf('state=failed')).toMatchObject([
      { kind: 'webhook', key: id, state: 'failed', error: 'It answered 500' },
    ]);
    expect(ok(await admin.post('tasks/retry', { kind: 'text' })).body).toEqual({ retried: 0 });

    status = 200;
    await until(async () => {
      ok(await admin.post('tasks/retry', {}));
      return (await tasksOf()).length === 0;
    });
    expect(ok(await admin.get(`webhooks/${id}`)).body).toMatchObject({ failures: 0, lastError: null });
  } finally {
    receiver.close();
  }
});

test('nobody else does, and a kind that is unknown is named', async () => {
  expect([await visitor.status('tasks'), await ada.status('tasks')]).toEqual([401, 403]);
  expectProblem(await ada.post('tasks/retry', {}), 403, 'forbidden');
  expectProblem(await admin.get('tasks?kind=laundry'), 400, 'invalid-request', /kind/);
});
