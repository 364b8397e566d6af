// One caller's large request must leave turns for the others. The tests count steps, and never time.
import { jest } from '@jest/globals';
import { annotationInputSchema } from '@scrinium/metadata';
import { parse } from 'csv-parse/sync';
import { SaxesParser } from 'saxes';
import { expectProblem, ok } from './harness/client.js';
import { ADMIN } from './harness/in-process.js';
import { InProcessServer } from './harness/in-process-server.js';
import { begin, patch, TUS } from './harness/tus.js';
import { callsInOneTurn } from './harness/turns.js';

const MEMBERS = 40;
/** Two time slices, on the clock of `callsInOneTurn`. */
const FEW = 12;

const server = new InProcessServer();
const { admin } = server;
const pids = [];
let list;
let catalog;

beforeAll(async () => {
  await server.start();
  ({ catalog } = server.useCases.access);
  for (let at = 0; at < MEMBERS; at++) pids.push((await admin.deposit({ title: `Item ${at}` })).pid);
  list = await admin.deposit({ title: 'List', model: 'Collection', members: JSON.stringify(pids) });
});
afterEach(() => jest.restoreAllMocks());
afterAll(() => server.stop());

async function expectYielding(owner, method, atLeast, work) {
  const { calls, most } = await callsInOneTurn(owner, method, work);
  expect(calls).toBeGreaterThanOrEqual(atLeast);
  expect(most).toBeLessThanOrEqual(FEW);
}

test('the walk over a bag yields', async () => {
  await expectYielding(catalog.objects, 'findUncached', MEMBERS, async () =>
    ok(await admin.head(`${list.path}/bag`)),
  );
});

test('adding and reordering many members yields', async () => {
  const { path } = await admin.deposit({ title: 'Other', model: 'Collection' });
  for (const send of [admin.post, admin.put])
    await expectYielding(catalog.members, 'has', MEMBERS, async () =>
      ok(await send(`${path}/members`, { members: pids })),
    );
});

test('unknown members are refused at the first, and those after it are neither looked up nor locked', async () => {
  const unknown = Array.from({ length: 5000 }, (_, at) => `x:${at}`);
  const finds = jest.spyOn(catalog.objects, 'find');
  const locks = jest.spyOn(server.useCases.editor.archive, 'withLock');
  const add = (members) => admin.post(`${list.path}/members`, { members });
  expectProblem(await add([pids[0], ...unknown]), 422, 'invalid-member', /no object x:0 /);
  expect(finds.mock.calls.length).toBeLessThan(20);
  expectProblem(await add([...unknown, 'no pid']), 400, 'invalid-request', /not a PID/);

  const deposit = { title: 'Refused', model: 'Collection', members: unknown };
  expectProblem(await admin.post('objects', deposit), 422, 'invalid-member', /no object x:0 /);

  const change = { caller: ADMIN, pid: list.pid };
  expect((await server.useCases.members.removeAll(change, [...unknown, pids[0]])).total).toBe(MEMBERS - 1);
  expect(Math.max(...locks.mock.calls.map(([keys]) => keys.length))).toBeLessThan(5);
  ok(await add([pids[0]]));
});

test('many annotations are checked and parsed with yields, and a fault names its place', async () => {
  const path = `objects/${pids[1]}/annotations`;
  const items = Array.from({ length: 400 }, () => ({ x: 0, y: 0, w: 1, h: 1, text: '𝄞é'.repeat(500) }));
  await expectYielding(annotationInputSchema, 'safeParse', 400, async () => ok(await admin.put(path, items)));
  await expectYielding(SaxesParser.prototype, 'write', 30, async () =>
    expect(ok(await admin.get(path)).body.items).toMatchObject(items),
  );
  expectProblem(
    await admin.put(path, [...items, { ...items[0], x: 2 }]),
    422,
    'invalid-datastream',
    /400\.x/,
  );
});

test('a large sheet is parsed off the main thread, with the same rows, faults and errors', async () => {
  const lines = Array.from({ length: 600 }, (_, at) => `Row ${at},${'Größe '.repeat(30)}\n`);
  const sheet = `title,description\n${lines.join('')}`;
  const check = (text) => admin.post('sheets/check?batch=large', Buffer.from(text));
  const decodings = jest.spyOn(TextDecoder.prototype, 'decode');
  const { rows, faults } = ok(await check(`${sheet}Row 7,Again,Extra\n`)).body;
  expect(decodings.mock.results.filter(({ value }) => value.startsWith('title,'))).toEqual([]);
  expect(rows.map(({ row }) => row)).toEqual(Array.from({ length: 601 }, (_, at) => at + 2));
  expect(rows[599].cells).toEqual({ title: 'Row 599', description: 'Größe '.repeat(30).trim() });
  expect(faults).toMatchObject([
    { row: 602, column: 'C' },
    { row: 602, column: 'A (title)', message: expect.stringContaining('Row 9 has the same title') },
  ]);
  expectProblem(await check(`${sheet}"Open`), 422, 'invalid-sheet', /Row 602 cannot be read/);
});

test('checking the rows of a sheet yields', async () => {
  const sheet = `title\n${pids.map((pid) => `Like ${pid}\n`).join('')}`;
  await expectYielding(catalog.objects, 'findByRequest', MEMBERS, async () =>
    ok(await admin.post('sheets/check?batch=small', Buffer.from(sheet))),
  );
});

test('the CSV export lists objects only as its rows are taken', async () => {
  const { rows, chunks } = await server.useCases.sheetExports.export(ADMIN, undefined);
  const later = await admin.deposit({ title: 'Later' });
  let text = '';
  for await (const line of chunks) text += line;
  const exported = parse(text, { bom: true, columns: true }).map(({ pid }) => pid);
  expect(exported).toEqual(expect.arrayContaining([...pids, later.pid]));
  expect(exported).toHaveLength(rows + 1);
});

test("Fedora's datastream routes read the inventory once, however many versions there are", async () => {
  const { pid, path } = await admin.deposit({ title: 'Often changed' });
  for (let at = 0; at < 6; at++) ok(await admin.put(`${path}/datastreams/NOTES`, `Note ${at}`));
  const reads = jest.spyOn(server.useCases.history, 'inventoryOf');
  const { text } = ok(await admin.get(`/fedora/objects/${pid}/datastreams/NOTES/history?format=xml`));
  expect(new Set(text.match(/NOTES\.\d/g)).size).toBe(6);
  expect(reads).toHaveBeenCalledTimes(1);
});

test("a new upload under a quota reads no other upload's record, and counts its owner's that wait", async () => {
  const ada = await server.addUser('ada', { quota: 100_000 });
  const others = [await begin(admin, 90_000, 'a'), await begin(admin, 90_000, 'b')];
  const first = await begin(ada, 40_000, 'first');
  const reads = jest.spyOn(server.useCases.uploads.folder, 'read');
  const second = await begin(ada, 40_000, 'second');
  const third = () => ada.post('uploads', undefined, { ...TUS, 'Upload-Length': 40_000 });
  expect(reads.mock.calls.filter(([id]) => first.endsWith(id))).toEqual([]);
  expectProblem(await third(), 507, 'quota-exceeded', /no room for 120000 more/);
  expect(reads.mock.calls.filter(([id]) => others.some((url) => url.endsWith(id)))).toEqual([]);

  ok(await ada.delete(first));
  ok(await patch(ada, second, 0, Buffer.alloc(40_000)));
  await ada.deposit({ upload: second });
  ok(await third());
  expectProblem(await third(), 507, 'quota-exceeded');
  jest.spyOn(server.useCases.uploads, 'isExpired').mockReturnValueOnce(true);
  ok(await third());
});

test("a visitor's event streams are capped, leave room for others, and share their queries", async () => {
  const leave = new AbortController();
  const open = (headers) =>
    fetch(`${server.url}/api/v1/events`, {
      headers: { Accept: 'text/event-stream', ...headers },
      signal: leave.signal,
    });
  const untilEvent = async ({ body }, pid) => {
    let text = '';
    for await (const chunk of body.values({ preventCancel: true }))
      if ((text += Buffer.from(chunk)).includes(`"${pid}"`)) return;
    throw new Error(`The stream ended without ${pid}.`);
  };
  try {
    const streams = await Promise.all(Array.from({ length: 16 }, () => open()));
    const refused = await open();
    expect([refused.status, (await refused.json()).detail]).toEqual([
      503,
      expect.stringMatching(/the limit for the address .* is 16/),
    ]);
    streams.push(await open(admin.headers));
    const queries = jest.spyOn(catalog.events, 'list');
    const { pid } = await admin.deposit({ title: 'News' });
    await Promise.all(streams.map((stream) => untilEvent(stream, pid)));
    expect(queries.mock.calls.length).toBeLessThan(streams.length);
  } finally {
    leave.abort();
  }
});
