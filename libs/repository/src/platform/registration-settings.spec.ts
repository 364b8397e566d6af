import { Settings } from './settings.js';

const DATACITE = {
  SCRINIUM_PUBLIC_URL: 'https://archive.example.org',
  SCRINIUM_DATACITE_URL: 'https://datacite.example.org/',
  SCRINIUM_DATACITE_PREFIX: '10.5072',
  SCRINIUM_DATACITE_USER: 'EXAMPLE.ARCHIVE',
  SCRINIUM_DATACITE_PASSWORD: 'secret',
};

test('a service is off until it is set up', () => {
  expect(new Settings({}).registration).toEqual({});
  expect(new Settings(DATACITE).registration).toEqual({
    doi: expect.objectContaining({ url: 'https://datacite.example.org', prefix: '10.5072' }),
  });
});

test.each([
  [{ SCRINIUM_DATACITE_PASSWORD: '' }, /needs SCRINIUM_DATACITE_PASSWORD/],
  [{ SCRINIUM_PUBLIC_URL: '' }, /needs SCRINIUM_PUBLIC_URL/],
  [{ SCRINIUM_DATACITE_URL: 'http://datacite.example.org' }, /https/],
  [{ SCRINIUM_DATACITE_URL: 'http://127.0.0.1.example.org' }, /https/],
  [{ SCRINIUM_DATACITE_URL: 'https://me:pw@datacite.example.org' }, /user name/],
  [{ SCRINIUM_DATACITE_PREFIX: '10.5072/' }, /like 10\.12345/],
  [{ SCRINIUM_HANDLE_PREFIX: '11353' }, /needs SCRINIUM_HANDLE_URL, SCRINIUM_HANDLE_USER/],
  [{ SCRINIUM_HANDLE_USER: '11353/ADMIN' }, /an index and a Handle/],
  [{ SCRINIUM_HANDLE_CERTIFICATE: 'package.json' }, /certificate in PEM/],
])('%j is refused', (changes, message) => {
  expect(() => new Settings({ ...DATACITE, ...changes })).toThrow(message);
});
