import { Minter } from './minter.js';

const minterOf = (uuid, prefix = '10.5072') => new Minter(uuid, { doi: { prefix }, handle: undefined });
const object = { pid: 'o:1', created: '2027-01-01T00:00:00.000Z' };
const registration = { type: 'doi', value: minterOf('here').mint('doi', object), reserved: object.created };
const record = { ...object, registrations: [registration] };

test('an identifier stays its own when the prefix changes', () => {
  expect(minterOf('here', '10.9999').find('doi', record)).toBe(registration);
});

test.each([
  ['another repository', 'there', {}],
  ['another PID', 'here', { pid: 'o:2' }],
  ['another object that got the PID after a loss', 'here', { created: '2028-01-01T00:00:00.000Z' }],
])('%s does not look after it, and gets another', (_, uuid, changes) => {
  const copy = { ...record, ...changes };
  expect(minterOf(uuid).ownOf(copy)).toEqual([]);
  expect(minterOf(uuid).mint('doi', copy)).not.toBe(registration.value);
});
