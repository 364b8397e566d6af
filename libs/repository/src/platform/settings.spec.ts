import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from './package-root.js';
import { SETTING_NAMES } from './settings-schema.js';
import { Settings } from './settings.js';

test('the defaults need no setting', () => {
  expect(new Settings({ SCRINIUM_PORT: '' })).toMatchObject({
    host: '127.0.0.1',
    port: 8080,
    limits: { uploadBytes: 100 * 2 ** 30 },
  });
});

test.each([
  ['500', 500],
  ['64KiB', 65536],
  ['1.5 gb', 1.5e9],
])('the size %s is read', (text, bytes) => {
  expect(new Settings({ SCRINIUM_CACHE_SIZE: text }).cacheBytes).toBe(bytes);
});

test.each([
  ['SCRINIUM_PORT', '70000'],
  ['SCRINIUM_CACHE_SIZE', '1,5GB'],
  ['SCRINIUM_MAX_UPLOAD_SIZE', '0'],
  ['SCRINIUM_PUBLIC_URL', 'repo.example.org'],
  ['SCRINIUM_PUBLIC_URL', 'https://repo.example.org/?a'],
  ['SCRINIUM_PID_NAMESPACE', 'cmodel'],
  ['SCRINIUM_PID_NAMESPACE', 'a:b'],
  ['SCRINIUM_STORAGE_URL', 's3://without-a-database'],
  ['SCRINIUM_DATABASE_URL', 'mysql://host/database'],
  ['SCRINIUM_LOCK_SECONDS', '0'],
  ['SCRINIUM_STORAGE_SECONDS', '3601'],
  ['SCRINIUM_OIDC_USERINFO', 'sometimes'],
  ['SCRINIUM_TRUSTED_PROXIES', '10.0.0.0/33'],
  ['SCRINIUM_OIDC_ISSUER', 'http://provider.example.org'],
  ['SCRINIUM_OIDC_CLAIMS', 'admin=roles'],
])('%s=%s is refused by name', (name, value) => {
  expect(() => new Settings({ [name]: value })).toThrow(name);
});

test('every setting is in the manual', () => {
  const manual = ['settings', 'deployment', 'cluster', 'monitoring', 'single-sign-on', 'mail', 'identifiers']
    .map((name) => readFileSync(join(PACKAGE_ROOT, `docs/${name}.md`), 'utf8'))
    .join();
  expect(SETTING_NAMES.filter((name) => !manual.includes(`\`${name}\``))).toEqual([]);
});
