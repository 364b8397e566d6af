import { readGroups } from './read-groups.js';

const read = (text: string, encoding: BufferEncoding = 'utf8') => readGroups(Buffer.from(text, encoding));

const documents = [
  {
    _id: { $oid: '5f1e' },
    groupid: 'A-1',
    name: 'Küche',
    owner: 'ida',
    members: ['ada', null, 'bob', 'ada'],
  },
  { groupid: 'B-2', created: { $numberInt: '1600000000' } },
];
const lines = (space?: number) => documents.map((one) => JSON.stringify(one, null, space)).join('\r\n');

test.each([
  ['lines', `${lines()}\n`, 'utf8'],
  ['indented documents', lines(2), 'utf8'],
  ['an array', JSON.stringify(documents, null, 2), 'utf8'],
  ['lines that PowerShell wrote', `\uFEFF${lines()}`, 'utf16le'],
  ['CSV', 'groupid,owner,name,members\nA-1,ida,Küche,"[""ada"",""bob""]"\nB-2,,,[]', 'utf8'],
] as const)("PHAIDRA's export is read as %s", async (_, text, encoding) => {
  expect(await read(text, encoding)).toEqual([
    { id: 'A-1', label: 'Küche', owner: 'ida', members: ['ada', 'bob'] },
    { id: 'B-2', members: [] },
  ]);
});

test.each([
  'group,user\nstaff,ada\nthesis readers,bob\nstaff,bob\n',
  'staff\tada\nthesis\u00A0readers\tbob\nstaff\tbob',
  'Our roles\n\nName;Role\nada;staff\n\nbob;thesis readers\nbob ; staff',
  'Group name,E-mail,User\nstaff,,"ada; bob"\nthesis readers,bob@example.org,bob',
])('a sheet is read: %j', async (text) => {
  expect(await read(text)).toEqual([
    { id: 'staff', members: ['ada', 'bob'] },
    { id: 'thesis readers', members: ['bob'] },
  ]);
});

test.each([
  ['', /names no group/],
  ['group,user\n,ada', /Row 2 names no group/],
  ['group,user\nstaff,ada,bob', /Row 2: "bob" is in a column without a header/],
  ['Our roles\nstaff,ada', /Row 1 is not a group and a user/],
  ['{"groupid":"A"}\n{"groupid":', /Group 2 of the file is not JSON/],
  ['connected to: localhost\n{"groupid":"A"}', /The file of groups is not JSON/],
  ['{"groupid":"A"}\n{"name":"B"}', /Group 2 of the file.*groupid/],
  ['[{"groupid":"A","members":"ada"}]', /Group 1 of the file.*members/],
])('%j is refused with its cause', async (text, cause) => {
  await expect(read(text)).rejects.toThrow(cause);
});
