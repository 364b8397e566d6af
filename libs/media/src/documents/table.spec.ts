import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { readTable } from './table.js';

const folder = mkdtempSync(join(tmpdir(), 'scrinium-test-'));
afterAll(() => rmSync(folder, { recursive: true }));

function read(bytes) {
  writeFileSync(join(folder, 'table'), bytes);
  return readTable(join(folder, 'table'));
}

test.each([
  ['commas', 'Ort,Zoll\nMühle,"1,5"\n'],
  ['semicolons and decimal commas', 'Ort;Zoll\r\nMühle;1,5\r\n;\r\n'],
  ['a line that names the separator', '\uFEFFsep=|\nOrt|Zoll\rMühle|1,5'],
  ['Windows-1252', iconv.encode('Ort;Zoll\nMühle;1,5', 'windows-1252')],
  ['UTF-16 with tabs', iconv.encode('\uFEFFOrt\tZoll\r\nMühle\t1,5\r\n', 'utf-16le')],
])('a table with %s is read', async (_name, bytes) => {
  expect(await read(bytes)).toEqual({
    notes: [],
    header: ['Ort', 'Zoll'],
    rows: [['Mühle', '1,5']],
    isCut: false,
  });
});

test.each([
  [
    'Tolls;\n\nOrt;Zoll\n"a\n""b""";2',
    { notes: ['Tolls'], header: ['Ort', 'Zoll'], rows: [['a\n"b"', '2']] },
  ],
  [
    '1,2\n3,4',
    {
      header: [],
      rows: [
        ['1', '2'],
        ['3', '4'],
      ],
    },
  ],
  ['Name\nAda\nBob', { notes: [], header: ['Name'], rows: [['Ada'], ['Bob']] }],
  ['a\tb\n"c\td', { rows: [['"c', 'd']] }],
  [`a\n${'b'.repeat(5001)}`, { isCut: true, rows: [[`${'b'.repeat(5000)}…`]] }],
])('the shape of a table is kept (case %#)', async (text, table) => {
  expect(await read(text)).toMatchObject(table);
});

test('a cell that never ends is named', async () => {
  await expect(read('a,b\n1,2\n"3,4\n5,6')).rejects.toThrow('in row 3, a quotation mark opens a cell');
});
