import { rmSync } from 'node:fs';
import { file } from '../harness/client.js';
import { withRepository } from '../harness/in-process.js';
import { TestServer } from '../harness/server.js';
import { flipByte, objectFolder, storedFile } from '../harness/store.js';

const SIZE = 12_345;

test.each([
  ['damage that was found', false, 500],
  ['a repair', true, 200],
])('a slow check does not overrule %s while it was reading', async (_name, startsDamaged, status) => {
  const server = await new TestServer().start();
  const { pid, path } = await server.admin.deposit({ file: file('x'.repeat(SIZE)) });
  await server.stop();
  const [id, stored] = [`info:fedora/${pid}`, storedFile(server, pid, 'datastreams/OCTETS')];
  if (startsDamaged) flipByte(stored);

  const checks = [];
  await withRepository(server.data, async ({ fixity: { checks: fixity } }) => {
    const overtakeOnce = async (bytes) => {
      if (bytes !== SIZE || checks.length > 0) return;
      flipByte(stored);
      checks.push(await fixity.check(id, 'quick'));
    };
    checks.push(await fixity.check(id, 'slow', overtakeOnce));
  });
  const faults = startsDamaged ? [] : [{ code: 'E092' }];
  expect(checks).toMatchObject([
    { agent: 'quick', faults },
    { agent: 'slow', faults },
  ]);
  await server.start();
  expect(await server.visitor.status(`${path}/datastreams/OCTETS`)).toBe(status);
  await server.stop();
});

test('an object that is lost right after it was read is not noted as sound', async () => {
  const server = await new TestServer().start();
  const { pid } = await server.admin.deposit({ file: file('x'.repeat(SIZE)) });
  await server.stop();
  const check = await withRepository(server.data, ({ fixity }) =>
    fixity.checks.check(`info:fedora/${pid}`, 'audit', undefined, async (read) => {
      const found = await read();
      rmSync(objectFolder(server, pid), { recursive: true });
      return found;
    }),
  );
  expect(check.faults).toMatchObject([{ code: 'LOST' }]);
});
