import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import writeXlsx from 'write-excel-file/node';
import { expectProblem, file, form, ok } from './harness/client.js';
import { temporaryFolder } from './harness/files.js';
import { allOf, membersOf } from './harness/lists.js';
import { clientSettings, reportOf, writeFiles } from './harness/moving.js';
import { passwordOf, scrinium, startScrinium, suiteServer, until } from './harness/server.js';
import { footprint } from './harness/store.js';

const { server, visitor, ada, bob } = suiteServer();
const ingest = (path, ...flags) => reportOf(['ingest', path, ...flags], clientSettings(server));
const objectOf = async ({ pid }) => ({ ...ok(await ada.get(`objects/${pid}`)).body, path: `objects/${pid}` });
const check = (sheet, query = '') =>
  ada.post(`sheets/check?batch=${Math.random()}${query}`, Buffer.from(sheet));
const sheetIn = (files) => join(writeFiles(files), 'sheet.csv');

describe('a folder', () => {
  test('arrives with its sub-folders as collections, and a rerun adds only what is new', async () => {
    const folder = writeFiles({
      'top.txt': 'top',
      '.DS_Store': '',
      'Mills/Thumbs.db': '',
      'Mills/10.txt': 'ten',
      'Mills/2.txt': 'two',
      'Mills/Größe/deep.txt': 'deep',
    });
    symlinkSync('top.txt', join(folder, 'link'));
    const before = footprint(server);
    expect((await ingest(folder, '--collections', '--dry-run')).summary.created).toBe(6);
    expect(footprint(server)).toEqual(before);

    const first = await ingest(folder, '--collections', '--access', 'restricted');
    expect(first).toMatchObject({ code: 0, summary: { created: 6, skipped: 1 } });
    expect(await membersOf(ada, await objectOf(first.of('Mills/')))).toEqual(
      ['Mills/2.txt', 'Mills/10.txt', 'Mills/Größe/'].map((source) => first.of(source).pid),
    );
    const octets = `objects/${first.of('top.txt').pid}/datastreams/OCTETS`;
    expect([(await ada.get(octets)).text, await visitor.status(octets)]).toEqual(['top', 401]);

    writeFiles({ 'top.txt': 'changed', 'new.txt': 'new' }, folder);
    expect((await ingest(folder, '--collections')).summary).toMatchObject({
      created: 1,
      updated: 1,
      unchanged: 5,
    });
    expect([(await ada.get(octets)).text, await visitor.status(octets)]).toEqual(['changed', 401]);
  });

  test('a run that the quota ends reports the files that it has stored, and how to undo them', async () => {
    ok(
      await server.admin.post('users', { username: 'short', password: passwordOf('short'), quota: 100_000 }),
    );
    const folder = writeFiles({ 'a.txt': 'a'.repeat(200_000), 'b.txt': 'b', 'c.txt': 'c' });
    const report = await ingest(folder, '--user', `short:${passwordOf('short')}`);
    expect(report).toMatchObject({
      code: 2,
      error: expect.stringMatching(/100000 bytes/),
      summary: { created: 2 },
      batch: expect.any(String),
    });
  });

  test('a wrong password or option ends the run with its cause', async () => {
    const folder = writeFiles({ 'a.txt': 'a' });
    const wrong = await reportOf(['ingest', folder], { ...clientSettings(server), SCRINIUM_PASSWORD: 'no' });
    expect(wrong).toMatchObject({ code: 2, error: expect.stringMatching(/password/) });
    expect(await ingest(folder, '--access', 'shut')).toMatchObject({
      code: 2,
      error: expect.stringMatching(/shut/),
    });
  });
});

describe('several rows in one request', () => {
  const row = (cells) => ({ batch: 'several', cells });
  const send = (rows, files = {}) =>
    ada.post('sheets/rows/bulk', form({ rows: JSON.stringify(rows), ...files }));

  test('each get their own file and outcome', async () => {
    const rows = [{ file: 'a.txt' }, { file: 'unsent.txt' }, { title: 'Bare' }, { file: 'b.txt' }].map(row);
    const files = { 3: file('b'), 0: file('a') };
    const { items } = ok(await send(rows, files)).body;
    expect(items).toMatchObject([
      { outcome: 'created' },
      { outcome: 'failed', detail: expect.stringMatching(/"unsent.txt", which was not sent/) },
      { outcome: 'created' },
      { outcome: 'created' },
    ]);
    for (const [at, text] of [
      [0, 'a'],
      [3, 'b'],
    ])
      expect((await ada.get(`objects/${items[at].pid}/datastreams/OCTETS`)).text).toBe(text);
    expect(ok(await send(rows, files)).body.items[3]).toMatchObject({
      outcome: 'unchanged',
      pid: items[3].pid,
    });
  });

  test('are refused whole if they are too many, or a file has no row', async () => {
    const before = footprint(server);
    const many = Array.from({ length: 101 }, (_, at) => row({ title: `Row ${at}` }));
    for (const answer of [await send(many), await send([]), await send(many.slice(0, 1), { 1: file('a') })])
      expectProblem(answer, 400, 'invalid-request');
    expect(footprint(server)).toEqual(before);
  });
});

describe('sheets as people save them', () => {
  const TABLE = [
    ['file', 'title', 'creator', 'date', 'description', 'subjects', 'language'],
    [
      'scans/a.txt',
      'Müller, "final"',
      'Surveyor, A.',
      '2020-04-03',
      'One\nTwo – three',
      'mills; water',
      'de',
    ],
    ['b.txt', 'Café', '', '1931', '', '', ''],
  ];
  const csv = (rows, delimiter = ',', end = '\n') =>
    rows.map((row) => row.map((cell) => `"${cell.replaceAll('"', '""')}"`).join(delimiter) + end).join('');
  const cellsOf = async (sheet) => {
    const { faults, rows } = ok(await check(sheet)).body;
    return { faults, cells: rows.map(({ cells }) => cells) };
  };
  const [header, ...rows] = TABLE;
  const xlsxCell = (cell) =>
    cell === '2020-04-03'
      ? { value: new Date('2020-04-03'), format: 'dd/mm/yyyy' }
      : { value: cell === '1931' ? 1931 : cell };

  test('a clean one gives its exact values', async () => {
    const { faults, cells } = await cellsOf(csv(TABLE));
    expect([faults, cells.length]).toEqual([[], 2]);
    expect(cells[0]).toEqual(Object.fromEntries(header.map((name, at) => [name, rows[0][at]])));
  });

  test.each([
    ['a BOM and CRLF', () => `\uFEFF${csv(TABLE).replaceAll('\n', '\r\n')}`],
    ['UTF-16 with tabs', () => Buffer.from(`\uFEFF${csv(TABLE, '\t')}`, 'utf16le')],
    ['Windows-1252 with semicolons', () => iconv.encode(csv(TABLE, ';'), 'windows-1252')],
    [
      'other headers',
      () => csv([['FILE', 'dc:title', ' Creator', 'DC.Date', 'Description', 'Subject', 'Language'], ...rows]),
    ],
    ['a title row and empty rows', () => csv([['Our mills'], [''], header, ['', ''], ...rows, ['', '', '']])],
    ['backslashes', () => csv(TABLE).replace('scans/', '.\\scans\\')],
    ['xlsx with a date cell', () => writeXlsx(TABLE.map((row) => row.map(xlsxCell))).toBuffer()],
  ])('%s gives the same', async (_, make) => {
    expect(await cellsOf(await make())).toEqual(await cellsOf(csv(TABLE)));
  });

  test('what cannot be read is refused with its cause', async () => {
    expectProblem(await check('title\nOne\n"Two\n'), 422, 'invalid-sheet', /Row 3 .*quotation mark/);
    expectProblem(
      await check('title,access\n"One,open\n12" disc,closed\n'),
      422,
      'invalid-sheet',
      /Row 2 .*quotation mark/,
    );
    expect((await check('title\n"""One""\nTwo"\n12" disc')).body.rows).toHaveLength(2);
    const workbook = (cell) =>
      writeXlsx([
        ['title', 'access'],
        ['A', cell],
        ['B', null],
      ]).toBuffer();
    expectProblem(
      await check(await workbook({ value: 'closed', rowSpan: 2 })),
      422,
      'invalid-sheet',
      /B2:B3 are merged/,
    );
    expectProblem(
      await check(await workbook({ value: '=A2', type: 'Formula' })),
      422,
      'invalid-sheet',
      /formula in B2/,
    );
    expectProblem(await check('a,b\n1,2\n'), 422, 'invalid-sheet', /no header row/);
    expectProblem(await check('PK\x03\x04 cut'), 422, 'invalid-sheet', /xlsx/);
  });
});

describe('a sheet', () => {
  test('is checked whole, by row and column, before anything is written', async () => {
    const sheet = sheetIn({
      'a.txt': 'a',
      'sheet.csv':
        'file,title,date,access\na.txt,Good,,\nnone.txt,Lost,,\n,Dated,03/04/2020,\n,Shut,,shut\n../x,Out,,\n,Good,31/02/2020,\n',
    });
    const before = footprint(server);
    const { code, items } = await ingest(sheet);
    expect([code, footprint(server)]).toEqual([1, before]);
    expect(items.map(({ row, column, reason }) => `${row} ${column} ${reason}`)).toEqual(
      [
        /^3 A \(file\) There is no file/,
        /^4 C \(date\) .*ambiguous.*--date-order/,
        /^5 D \(access\) "shut"/,
        /^6 A \(file\)/,
        /^7 C \(date\) There is no day/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
    for (const [order, day] of Object.entries({ dmy: '2020-04-03', mdy: '2020-03-04' }))
      expect((await check('title,date\nA,03/04/2020', `&dateOrder=${order}`)).body.rows[0].cells.date).toBe(
        day,
      );
    expect((await check('title,acess\nA,closed')).body.faults).toMatchObject([
      { row: 1, column: 'B (acess)' },
    ]);
  });

  test('makes collections and containers, and a rerun opens no embargo', async () => {
    const sheet = sheetIn({
      'a.txt': 'a',
      'b.txt': 'b',
      'c.txt': 'c',
      'sheet.csv': `file,title,collection,container,access,embargo date,licence
b.txt,Back,,Card,,,
a.txt,Front,,Card,,,
,Card,Cards,,restricted,,
c.txt,Thesis,Cards,,open,2099-01-01,CC BY 4.0`,
    });
    const { code, items } = await ingest(sheet);
    const objects = Object.fromEntries(
      (await Promise.all(items.map(objectOf))).map((one) => [one.label, one]),
    );
    expect(code).toBe(0);
    expect(await membersOf(ada, objects.Card)).toEqual([objects.Back.pid, objects.Front.pid]);
    expect(await membersOf(ada, objects.Cards)).toEqual([objects.Card.pid, objects.Thesis.pid]);
    expect((await ada.get(`${objects.Thesis.path}/datastreams/DC`)).text).toContain('licenses/by/4.0/');
    expect((await ingest(sheet)).summary).toMatchObject({ created: 0, updated: 0, failed: 0 });
    for (const { path } of [objects.Back, objects.Thesis])
      expect(await visitor.status(`${path}/datastreams/OCTETS`)).toBe(401);
  });

  test('stopped at row 50 of 100 and run again gives 100 objects, and a changed title changes one', async () => {
    const carl = await server.addUser('carl');
    const names = Array.from({ length: 100 }, (_, at) => `${at}.txt`);
    const text = `file,title\n${names.map((name) => `${name},Item ${name}\n`).join('')}`;
    const folder = writeFiles({
      'sheet.csv': text,
      ...Object.fromEntries(names.map((name) => [name, name])),
    });
    const [args, settings] = [['ingest', join(folder, 'sheet.csv')], clientSettings(server, 'carl')];
    const stopped = startScrinium([...args, '--jobs', '1'], settings);
    stopped.child.stdout.on('data', () => /^row 51 /m.test(stopped.output) && stopped.child.kill('SIGKILL'));
    await until(() => stopped.child.signalCode, 120_000);
    expect((await reportOf(args, settings)).summary.unchanged).toBeGreaterThanOrEqual(50);

    writeFiles({ 'sheet.csv': text.replace('Item 7.txt', 'Seventh') }, folder);
    expect((await reportOf(args, settings)).summary).toMatchObject({ created: 0, updated: 1, unchanged: 99 });
    const objects = await allOf(carl, 'objects?owner=carl');
    const changed = objects.filter(({ version }) => version > 1);
    expect([objects.length, changed.map(({ label }) => label)]).toEqual([100, ['Seventh']]);
    const { datastreams } = (await carl.get(`objects/${changed[0].pid}`)).body;
    expect(datastreams.map(({ id }) => id).sort()).toEqual(['JSON-LD', 'OCTETS']);
  });

  test('is exported with no formula, and is read back as it was or as it was edited', async () => {
    const dora = await server.addUser('dora');
    const titles = ['=1+1', '+SUM(A1)', '-2', '@x', "'=quoted", 'Plain; "one", two'];
    for (const title of titles) await dora.deposit({ title, file: new File([title], 'same.txt') });
    const [sheet, settings] = [join(temporaryFolder(), 'out.csv'), clientSettings(server, 'dora')];
    expect((await scrinium(['export', '--csv', sheet], settings)).code).toBe(0);
    const text = readFileSync(sheet, 'utf8');
    expect(text).toContain(",'=1+1,");
    expect(text).not.toMatch(/(^|,)"?[=+\-@]/m);
    expect((await reportOf(['ingest', sheet], settings)).summary).toMatchObject({ unchanged: 6, failed: 0 });

    const edited = sheetIn({ 'sheet.csv': text.replace("'@x", 'Edited') });
    expect((await reportOf(['ingest', edited], settings)).summary).toMatchObject({
      updated: 1,
      unchanged: 5,
    });
    expect((await allOf(dora, 'objects?owner=dora')).map(({ label }) => label).sort()).toEqual(
      titles.with(3, 'Edited').sort(),
    );
  });

  test('opens what was closed since only when that is allowed', async () => {
    const sheet = sheetIn({ 'a.txt': 'a', 'sheet.csv': 'file,access,state\na.txt,open,Active' });
    const { path } = await objectOf((await ingest(sheet)).items[0]);
    ok(await ada.put(`${path}/rights`, { access: 'restricted' }));
    ok(await ada.patch(path, { state: 'Inactive' }));
    expect((await ingest(sheet)).items.map(({ reason }) => /--may-open/.test(reason))).toEqual([true, true]);
    expect(await visitor.status(path)).toBe(404);
    expect((await ingest(sheet, '--may-open')).code).toBe(0);
    expect(await visitor.status(`${path}/datastreams/OCTETS`)).toBe(200);
  });

  test("follows a corrected identifier, and takes no other batch's object or Container for its own", async () => {
    const folder = writeFiles({ 'a.txt': 'a', 'sheet.csv': 'file,identifier,container\na.txt,h1,Crate' });
    const run = () => ingest(join(folder, 'sheet.csv'));
    await run();
    writeFiles({ 'sheet.csv': 'file,identifier,container\na.txt,h2,Crate' }, folder);
    expect((await run()).summary).toMatchObject({ created: 0, updated: 1 });
    const { faults } = (await check('file,identifier,container\nz.txt,h2,\ny.txt,,Crate')).body;
    expect(faults.map(({ message }) => /by its PID/.test(message))).toEqual([true, true]);
  });

  test("changes nobody else's object", async () => {
    const { pid } = await bob.deposit({ title: 'His' });
    expect((await check(`pid,title\n${pid},Mine`)).body.faults[0].message).toMatch(/Only the owner/);
    expect((await ada.post('sheets/rows', { batch: 'b', cells: { pid, title: 'Mine' } })).status).toBe(422);
    expect((await bob.get(`objects/${pid}`)).body.label).toBe('His');
  });
});
